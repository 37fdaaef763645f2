// Drives headless Chromium over its DevTools pipe.

import { spawn } from "node:child_process";
import { EventEmitter, once } from "node:events";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";

const FLAGS = `--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
  --disable-component-update --disable-sync --remote-debugging-pipe`.split(/\s+/);

/** Starts a browser with one tab, whose profile is in the current folder. It ends when this process does. */
export async function launch() {
  const asRoot = process.getuid?.() === 0 ? ["--no-sandbox"] : [];
  const flags = [...FLAGS, ...asRoot, `--user-data-dir=${resolve("profile")}`];
  const chromium = spawn("chromium", flags, { stdio: ["ignore", "ignore", "ignore", "pipe", "pipe"] });
  const events = new EventEmitter();
  let [unread, lastId, sessionId] = ["", 0, undefined];
  chromium.stdio[4].setEncoding("utf8").on("data", (text) => {
    const messages = (unread + text).split("\0");
    unread = messages.pop();
    for (const message of messages.map((each) => JSON.parse(each))) events.emit(message.method ?? `#${message.id}`, message);
  });

  /** @param {string} method */
  async function send(method, params = {}) {
    chromium.stdio[3].write(JSON.stringify({ id: ++lastId, method, params, sessionId }) + "\0");
    const [{ result, error }] = await once(events, `#${lastId}`, { signal: AbortSignal.timeout(120_000) });
    if (error) throw new Error(`${method}: ${error.message}`);
    return result;
  }

  const { targetId } = await send("Target.createTarget", { url: "about:blank" });
  ({ sessionId } = await send("Target.attachToTarget", { targetId, flatten: true }));
  for (const domain of ["Page", "Runtime", "Network", "Log"]) await send(`${domain}.enable`);
  await send("Emulation.setDeviceMetricsOverride", { width: 1280, height: 720, deviceScaleFactor: 1, mobile: false });
  const [requests, errors] = [[], []];
  events.on("Network.requestWillBeSent", ({ params }) => requests.push(params.request.url));
  events.on("Runtime.exceptionThrown", ({ params }) => errors.push(params.exceptionDetails));
  events.on("Log.entryAdded", ({ params }) => params.entry.level === "error" && errors.push(params.entry.text));

  /** The expression's value, once the page has been drawn. @param {string} expression */
  async function read(expression) {
    const drawn = "new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(() => setTimeout(done))))";
    const call = { expression: `${drawn}.then(() => ${expression})`, awaitPromise: true, returnByValue: true };
    const { result, exceptionDetails } = await send("Runtime.evaluate", call);
    if (exceptionDetails) throw new Error(exceptionDetails.exception.description);
    return result.value;
  }

  /** @param {string} url */
  async function visit(url) {
    const loaded = once(events, "Page.loadEventFired", { signal: AbortSignal.timeout(120_000) });
    await Promise.all([loaded, send("Page.navigate", { url })]);
  }

  return {
    send,
    read,
    requests,
    errors,
    visit,
    /** @param {string} path */
    open: (path, fragment = "") => visit(pathToFileURL(path) + fragment),
    /** @param {...string} keys */
    async press(...keys) {
      for (const key of keys) {
        for (const type of ["keyDown", "keyUp"]) await send("Input.dispatchKeyEvent", { type, key });
      }
    },
    async close() {
      chromium.stdio[3].end();
      await once(chromium, "exit");
    },
  };
}
