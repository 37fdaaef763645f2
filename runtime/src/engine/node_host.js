// Runs modules for fiplus: a line of JSON in, a line of JSON out. The modules run in a Worker, which
// can have a large stack and leaves this thread free to watch the clock and the parent.
const { Worker } = require("node:worker_threads");

/** @typedef {{ task: "show" | "measure", module: string, milliseconds: number | null }} Request */

/** The Worker's whole program. */
function serve() {
  const { parentPort } = require("node:worker_threads");
  const { readFileSync } = require("node:fs");
  // No script is being run directly, and a trace would only repeat the module's data URL.
  process.argv.length = 1;
  Error.stackTraceLimit = 0;
  let loaded = 0;

  /** @param {string} source */
  function load(source) {
    // The count keeps equal modules from sharing one instance.
    return import(`data:text/javascript;base64,${Buffer.from(source).toString("base64")}#${loaded++}`);
  }

  /** On Linux `maxRSS` is never below the parent's, so the kernel's own mark comes first. */
  function peakKilobytes() {
    try {
      return Number(/VmHWM:\s*(\d+)/.exec(readFileSync("/proc/self/status", "utf8"))[1]);
    } catch {
      return process.resourceUsage().maxRSS;
    }
  }

  const tasks = {
    /** @param {string} source */
    async show(source) {
      return { kind: "shown", text: (await load(source)).show().toWellFormed() };
    },
    /** @param {string} source */
    async measure(source) {
      await load(""); // The loader's own start is not the module's time.
      const before = process.cpuUsage();
      // Writing the result out reads it, which strings that are joined lazily must pay for.
      const result = JSON.stringify((await load(source)).main() ?? null);
      const { user, system } = process.cpuUsage(before);
      return { kind: "measured", result, microseconds: user + system, peakBytes: peakKilobytes() * 1024 };
    },
  };

  parentPort.on("message", async (/** @type {Request} */ { task, module }) => {
    try {
      parentPort.postMessage(await tasks[task](module));
    } catch (error) {
      const printed = String(error?.printed ?? "").toWellFormed();
      parentPort.postMessage({ kind: "threw", name: String(error?.name), message: String(error?.message), printed });
    }
  });
}

const worker = new Worker(`(${serve})()`, { eval: true, resourceLimits: JSON.parse(process.argv[1]) });
let timer;

/** @param {object} answer */
function reply(answer) {
  clearTimeout(timer);
  process.stdout.write(`${JSON.stringify(answer)}\n`);
}

worker.on("message", reply);
worker.on("error", (error) => {
  if (error.code !== "ERR_WORKER_OUT_OF_MEMORY") throw error;
  reply({ kind: "outOfMemory" });
});

// Not `readline`, which also ends a line at U+2028.
let pending = "";
process.stdin.setEncoding("utf8").on("data", (/** @type {string} */ chunk) => {
  pending += chunk;
  if (!chunk.endsWith("\n")) return;
  /** @type {Request} */
  const request = JSON.parse(pending);
  pending = "";
  if (request.milliseconds !== null) timer = setTimeout(reply, request.milliseconds, { kind: "outOfTime" });
  worker.postMessage(request);
});
// The parent has gone. `process.exit` would wait for the Worker.
process.stdin.on("close", () => process.kill(process.pid, "SIGKILL"));
