// Listings and diffs. Program text enters the page only as text nodes.

/** Rows are laid out and highlighted this many at a time, when they come into view. */
const CHUNK = 60;
const LINE_HEIGHT = 18;
const CONTEXT = 3;
/** Comparing two lines by word takes the product of their lengths. */
const MOST_COMPARISONS = 250_000;

const wordsOf = (/** @type {string} */ list) => new Set(list.split(" "));
const CP = {
  token: /--.*|"(?:[^"\\]|\\.)*"|[\p{L}\p{N}_$%']+|\s+|[^]/gu,
  keywords: wordsOf(`type interface extends trait implements inherits override new open in let letrec rec if then else \
switch case of as principal fix fold unfold forall ref with keeping lazy fun fresh merge force delay loop continue true false`),
  copies: wordsOf("copy pick coerce"),
};
const JS = {
  token: /\/\/.*|"(?:[^"\\]|\\.)*"|Object\.assign|\.\.\.|[\p{L}\p{N}_$]+|\s+|[^]/gu,
  keywords: wordsOf("const let function return if else while break continue new instanceof true false"),
  copies: wordsOf("Object.assign $pick ..."),
};
const languageOf = (/** @type {string} */ ir) => (ir === "js" ? JS : CP);

/**
 * @param {string} tag
 * @param {string} className
 * @param {...(Node | string)} children
 */
function element(tag, className, ...children) {
  const node = document.createElement(tag);
  if (className) node.className = className;
  node.append(...children);
  return node;
}

/** @param {string} token @param {string} ir */
function classOf(token, ir) {
  const language = languageOf(ir);
  if (/^(--|\/\/)/.test(token)) return "comment";
  if (token[0] === '"') return "string";
  if (/^\d/.test(token)) return "number";
  if ((ir === "object" || ir === "js") && language.copies.has(token)) return "copy";
  if (language.keywords.has(token)) return "keyword";
  return /^\p{Lu}/u.test(token) ? "type" : "";
}

/**
 * The places in each list that are outside a longest common subsequence; none if the lists have little in common.
 * @param {string[]} old
 * @param {string[]} now
 * @returns {Set<number>[]}
 */
function changedWords(old, now) {
  if (old.length * now.length > MOST_COMPARISONS) return [];
  const common = Array.from({ length: old.length + 1 }, () => new Uint16Array(now.length + 1));
  for (let i = old.length; i--; ) {
    for (let j = now.length; j--; ) {
      common[i][j] = old[i] === now[j] ? common[i + 1][j + 1] + 1 : Math.max(common[i + 1][j], common[i][j + 1]);
    }
  }
  if (2 * common[0][0] < Math.min(old.length, now.length)) return [];
  const changed = [new Set(old.keys()), new Set(now.keys())];
  for (let i = 0, j = 0; i < old.length && j < now.length; ) {
    if (old[i] === now[j]) {
      changed[0].delete(i++);
      changed[1].delete(j++);
    } else if (common[i + 1][j] >= common[i][j + 1]) i++;
    else j++;
  }
  return changed;
}

/** @param {Element} row */
function highlight(row) {
  const lines = /** @type {HTMLElement[]} */ ([...row.children]);
  const tokens = lines.map((line) => line.textContent.match(languageOf(line.dataset.ir).token) ?? []);
  const changed = row.querySelector(".removed + .added") ? changedWords(tokens[0], tokens[1]) : [];
  lines.forEach((line, side) => {
    line.replaceChildren();
    tokens[side].forEach((token, at) => {
      const isChanged = changed[side]?.has(at) && (at > 0 || token.trim());
      const className = `${classOf(token, line.dataset.ir)} ${isChanged ? "changed" : ""}`.trim();
      line.append(className ? element("span", className, token) : token);
    });
    line.normalize();
  });
}

const highlighter = new IntersectionObserver((entries) => {
  for (const { target } of entries.filter((entry) => entry.isIntersecting)) {
    highlighter.unobserve(target);
    [...target.children].forEach(highlight);
  }
});

/** All the text is in the page from the start, so that the browser's search finds it. @param {HTMLElement[]} rows */
function chunks(rows) {
  const all = new DocumentFragment();
  for (let at = 0; at < rows.length; at += CHUNK) {
    const chunk = element("div", "chunk", ...rows.slice(at, at + CHUNK));
    chunk.style.containIntrinsicHeight = `auto ${chunk.children.length * LINE_HEIGHT}px`;
    highlighter.observe(chunk);
    all.append(chunk);
  }
  return all;
}

/**
 * @typedef {object} Listing
 * @property {string[]} lines
 * @property {string} ir
 */

/** @param {Listing} listing @param {number} at */
function line({ lines, ir }, at, kind = "") {
  const node = element("div", `line ${kind}`, lines[at]);
  Object.assign(node.dataset, { number: at + 1, ir });
  return node;
}

/** @param {Listing} listing */
function whole(listing) {
  return chunks(listing.lines.map((_, at) => element("div", "row", line(listing, at))));
}

/**
 * The two side by side, with long unchanged stretches folded.
 * @param {Listing} old
 * @param {Listing} now
 * @param {number[][]} changes the start and end of old lines, then of the lines that replace them
 */
function sideBySide(old, now, changes) {
  const all = new DocumentFragment();
  let [left, right, rows] = [0, 0, []];
  const unchanged = (from, to, length) =>
    Array.from({ length }, (_, at) => element("div", "row", line(old, from + at), line(now, to + at)));
  const keep = (length) => {
    rows = rows.concat(unchanged(left, right, length));
    [left, right] = [left + length, right + length];
  };
  const advanceTo = (end, contextAfter) => {
    const contextBefore = rows.length ? CONTEXT : 0;
    const hidden = end - left - contextBefore - contextAfter;
    if (hidden > CONTEXT) {
      keep(contextBefore);
      const [from, to, fold] = [left, right, element("button", "fold", `${hidden} unchanged lines`)];
      fold.onclick = () => {
        fold.parentElement.focus();
        fold.replaceWith(chunks(unchanged(from, to, hidden)));
      };
      all.append(chunks(rows), fold);
      [left, right, rows] = [left + hidden, right + hidden, []];
    }
    keep(end - left);
  };
  const side = (listing, at, end, kind) => (at < end ? line(listing, at, kind) : element("div", "line absent"));
  for (const [oldStart, oldEnd, nowStart, nowEnd] of changes) {
    advanceTo(oldStart, CONTEXT);
    for (let at = 0; at < Math.max(oldEnd - oldStart, nowEnd - nowStart); at++) {
      const sides = [side(old, oldStart + at, oldEnd, "removed"), side(now, nowStart + at, nowEnd, "added")];
      rows.push(element("div", at ? "row" : "row change", ...sides));
    }
    [left, right] = [oldEnd, nowEnd];
  }
  advanceTo(old.lines.length, 0);
  all.append(chunks(rows));
  return all;
}
