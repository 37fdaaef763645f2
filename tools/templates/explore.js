// The list of passes, the three views and the keys. `data.rs` describes the data.

/**
 * @typedef {object} Pass
 * @property {number} number
 * @property {string} label
 * @property {string} summary
 * @property {string} input
 * @property {string} output
 * @property {number} milliseconds
 * @property {number} nodes
 * @property {?Record<"copies" | "allocations", number>} cost
 * @property {[string, number][]} counters
 * @property {number} before
 * @property {number} after
 * @property {number} diff
 */

const byId = (/** @type {string} */ id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const state = { level: "", pass: 0, view: "diff" };

/** @returns {Pass[]} */
const passesAt = (level = state.level) => data.schedules.find((each) => each.level === level)?.passes ?? [];
/** @returns {Listing} */
const listing = (/** @type {number} */ text, /** @type {string} */ ir) => ({ lines: data.texts[text].map((at) => data.lines[at]), ir });
const trend = (/** @type {number} */ old, /** @type {number} */ now) => (now < old ? "better" : now > old ? "worse" : "");
/** Counts of nodes compare only within one IR. */
const nodesBefore = (/** @type {Pass} */ pass, /** @type {Pass} */ previous) => (pass.input === pass.output ? previous?.nodes : undefined);

/** The first line of `core` and `object` only says which forms may remain. @param {Pass} pass */
function didChange({ output, diff }) {
  const header = output === "core" || output === "object" ? 1 : 0;
  return data.diffs[diff].some(([, oldEnd, , nowEnd]) => Math.max(oldEnd, nowEnd) > header);
}

function listPasses() {
  const passes = passesAt();
  const slowest = Math.max(...passes.map((pass) => pass.milliseconds));
  const rows = passes.flatMap((pass, at) => {
    const previous = passes[at - 1];
    const row = element(
      "div",
      didChange(pass) ? "pass" : "pass idle",
      element("span", "", String(pass.number).padStart(2, "0")),
      element("span", "", pass.label),
      element("span", "", pass.milliseconds.toFixed(2)),
      element("span", trend(nodesBefore(pass, previous), pass.nodes), String(pass.nodes)),
      element("span", trend(previous?.cost?.copies, pass.cost?.copies), String(pass.cost?.copies ?? "")),
    );
    Object.assign(row, { id: `pass-${at}`, role: "option", title: pass.summary, onclick: () => show({ pass: at }) });
    row.style.setProperty("--share", `${(100 * pass.milliseconds) / slowest}%`);
    return pass.output === previous?.output ? [row] : [element("div", "stage", pass.output), row];
  });
  byId("passes").replaceChildren(...rows);
}

/** @param {Pass} pass @param {Pass | undefined} previous */
function describe(pass, previous) {
  const fact = (name, old, now) => {
    const figure = old === undefined || old === now ? String(now) : `${old} → ${now}`;
    return element("span", "", `${name} `, element("b", trend(old, now), figure));
  };
  const costs = Object.entries(pass.cost ?? {}).map(([name, now]) => fact(name, previous?.cost?.[name], now));
  const counters = pass.counters.map(([name, total]) => fact(name, undefined, total));
  return [
    element("h2", "", pass.label),
    pass.summary,
    element("div", "facts", fact("nodes", nodesBefore(pass, previous), pass.nodes), ...costs, ...counters),
  ];
}

/** @param {string[]} titles @param {...Node} contents */
function pane(titles, ...contents) {
  const code = element("div", "code", ...contents);
  Object.assign(code, { tabIndex: 0, role: "region", ariaLabel: titles.join(", ") });
  const headings = titles.map((title) => Object.assign(element("h3", "", title), { title }));
  return element("section", "", element("div", "titles", ...headings), code);
}

/** @type {Record<string, (pass: Pass) => HTMLElement[]>} */
const VIEWS = {
  ir(pass) {
    const title = `${pass.output} after ${pass.label}${didChange(pass) ? "" : ", which changed no code"}`;
    return [pane([title], whole(listing(pass.after, pass.output)))];
  },
  diff(pass) {
    if (!didChange(pass)) return VIEWS.ir(pass);
    const rows = sideBySide(listing(pass.before, pass.input), listing(pass.after, pass.output), data.diffs[pass.diff]);
    return [pane([`${pass.input} before`, `${pass.output} after`], rows)];
  },
  levels() {
    const files = data.files.flatMap(([path, text], at) => [at ? element("p", "file", path) : "", whole(listing(text, "source"))]);
    const outputs = data.schedules.map(({ flags, passes }) => {
      const { after, output, cost } = passes.at(-1);
      const figures = cost ? ` · ${cost.copies} copies, ${cost.allocations} allocations` : "";
      return pane([flags + figures], whole(listing(after, output)));
    });
    return [pane([data.files[0][0]], ...files), ...outputs];
  },
};

/** @param {Partial<typeof state>} change */
function show(change) {
  const [listed, hadFocus] = [state.level, byId("panes").contains(document.activeElement)];
  Object.assign(state, change);
  const passes = passesAt();
  state.pass = Math.max(0, Math.min(state.pass, passes.length - 1));
  const pass = passes[state.pass];
  if (state.level !== listed) listPasses();

  document.body.dataset.view = state.view;
  for (const button of document.querySelectorAll(".choice button")) {
    button.ariaPressed = String([state.level, state.view].includes(button.value));
  }
  passes.forEach((_, at) => (byId(`pass-${at}`).ariaSelected = String(at === state.pass)));
  byId("passes").setAttribute("aria-activedescendant", `pass-${state.pass}`);
  highlighter.disconnect();
  byId("about").replaceChildren(...(state.view === "levels" ? [] : describe(pass, passes[state.pass - 1])));
  byId("panes").replaceChildren(...VIEWS[state.view](pass));
  byId(`pass-${state.pass}`).scrollIntoView({ block: "nearest" });
  if (hadFocus) document.querySelector(".code").focus();
  history.replaceState(null, "", "#" + [state.level, encodeURIComponent(pass.label), state.view].join("/"));
}

/** Opens the place that the address names, or else the pass that removed the most copies. */
function followAddress() {
  const [named, label, view] = location.hash.slice(1).split("/");
  const level = passesAt(named).length ? named : data.level;
  const passes = passesAt(level);
  const removed = passes.map((pass, at) => passes[at - 1]?.cost?.copies - pass.cost?.copies || 0);
  const pass = passes.findIndex((pass) => encodeURIComponent(pass.label) === label);
  show({ level, pass: pass < 0 ? removed.indexOf(Math.max(...removed)) : pass, view: Object.hasOwn(VIEWS, view) ? view : "diff" });
}

/** Stays on the same pass if that level has it. @param {string} level */
function showLevel(level) {
  const same = passesAt(level).findIndex((pass) => pass.label === passesAt()[state.pass].label);
  show({ level, pass: same < 0 ? state.pass : same, view: viewOfPass() });
}

const viewOfPass = () => (state.view === "levels" ? "diff" : state.view);

/** @param {1 | -1} direction @param {(pass: Pass) => boolean} isWanted */
function step(direction, isWanted = () => true) {
  const passes = passesAt();
  let at = state.pass + direction;
  while (passes[at] && !isWanted(passes[at])) at += direction;
  if (passes[at]) show({ pass: at, view: viewOfPass() });
}

/** @param {1 | -1} direction */
function stepToChange(direction) {
  const changes = [...document.querySelectorAll(".change")];
  const current = changes.findIndex((row) => row.classList.contains("current"));
  const next = changes.at(current < 0 ? Math.min(direction, 0) : (current + direction) % changes.length);
  changes[current]?.classList.remove("current");
  next?.classList.add("current");
  next?.scrollIntoView({ block: "center" });
}

function switchTheme() {
  const { dataset } = document.documentElement;
  const isDark = dataset.theme ? dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  dataset.theme = isDark ? "light" : "dark";
}

const KEYS = {
  j: () => step(1),
  k: () => step(-1),
  J: () => step(1, didChange),
  K: () => step(-1, didChange),
  n: () => stepToChange(1),
  p: () => stepToChange(-1),
  d: () => show({ view: "diff" }),
  i: () => show({ view: "ir" }),
  s: () => show({ view: "levels" }),
  t: switchTheme,
  "?": () => byId("help").togglePopover(),
};
/** These scroll a pane that has the focus. */
const LIST_KEYS = {
  ArrowDown: KEYS.j,
  ArrowUp: KEYS.k,
  Home: () => show({ pass: 0 }),
  End: () => show({ pass: Infinity }),
};

for (const { level } of data.schedules) {
  KEYS[level.at(-1)] = () => showLevel(level);
  byId("levels").append(Object.assign(element("button", "", level), { value: level, onclick: KEYS[level.at(-1)] }));
}
for (const button of byId("views").children) button.onclick = () => show({ view: button.value });
byId("theme").onclick = switchTheme;
addEventListener("hashchange", followAddress);
addEventListener("keydown", (event) => {
  const action = KEYS[event.key] ?? (byId("panes").contains(event.target) ? undefined : LIST_KEYS[event.key]);
  if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  action();
});
followAddress();
