// Failing, and running a module.

/** A failure of the CP program. The message starts with its place in the source. */
export class CPError extends Error {
  name = "CPError";
  printed = ""; // The lines that the program wrote before it failed.
}

/** @type {(site: string, what: string) => never} */
function $fail(site, what) {
  throw new CPError(`${$positions[site]}: ${what}`);
}

/**
 * Reports an engine's limits as failures of the program.
 * @type {<T>(action: () => T) => T}
 */
function $run(action) {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof RangeError || (error instanceof Error && error.name === "InternalError"))) throw error;
    const what = /stack|recursion/.test(error.message)
      ? "stack overflow: calls or lazy fields are nested too deeply"
      : `out of memory (${error.message})`;
    throw new CPError(`${$source}: ${what}`, { cause: error });
  }
}

/**
 * Whether Node was started on this module, and not on a bundle that holds it.
 * @type {(url: string | undefined) => Promise<boolean>}
 */
async function $isScript(url) {
  const script = globalThis.process?.argv?.[1];
  if (!script || !url?.startsWith("file:")) return false;
  const load = (/** @type {string} */ name) => import(/* webpackIgnore: true */ /* @vite-ignore */ name);
  const [fs, { fileURLToPath }] = [await load("node:fs"), await load("node:url")];
  const isStarted = fs.existsSync(script) && fs.realpathSync(script) === fs.realpathSync(fileURLToPath(url));
  return isStarted && (await load(url)).CPError === CPError;
}

/** @type {(result: () => string) => void} */
function $print(result) {
  try {
    globalThis.console.log(result());
  } catch (error) {
    if (!(error instanceof CPError)) throw error;
    globalThis.process.stdout.write(error.printed);
    globalThis.console.error(`error: ${error.message}`);
    // Only with a source map does the stack say anything about the program.
    const stack = globalThis.process.sourceMapsEnabled && (error.cause instanceof Error ? error.cause : error).stack;
    if (stack) globalThis.console.error(stack.slice(stack.indexOf("\n    at ") + 1));
    globalThis.process.exitCode = 3;
  }
}
