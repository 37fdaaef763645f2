// What `direct` has and CP has not: exceptions, continuations, mutable arrays, printing, and products.

/** An exception on its way to a handler. It is no `Error`, which would cost a stack trace. */
class $Raised {
  /** @param {unknown} exception */
  constructor(exception) {
    this.exception = exception;
  }
}

/** @type {(exception: unknown) => never} */
function $raise(exception) {
  throw new $Raised(exception);
}

/**
 * The exception that a handler gets. A failure passes through.
 * @type {(thrown: unknown) => any}
 */
function $caught(thrown) {
  if (thrown instanceof $Raised) return thrown.exception;
  throw thrown;
}

/**
 * Makes calls until one gives a result. A step is a function and its arguments, or else the result alone.
 * @type {(start: () => any[]) => any}
 */
function $trampoline(start) {
  let step = start();
  while (step.length > 1) step = step[0](...step[1]);
  return step[0];
}

/** @type {<T>(length: number, value: T) => T[]} */
function $replicate(length, value) {
  return new Array(Math.max(length, 0)).fill(value);
}

/** @type {<T>(array: T[], index: number, value: T, site: string) => number} */
function $store(array, index, value, site) {
  if (index >>> 0 >= array.length) $outOfRange(array, index, site);
  array[index] = value;
  return 0;
}

/** What this run has printed. */
const $output = { text: "" };

/** @type {(line: string) => number} */
function $printLine(line) {
  $output.text += `${line}\n`;
  return 0;
}

/**
 * Runs a program that prints. A failure carries what was printed before it.
 * @type {<T>(action: () => T) => T}
 */
function $printing(action) {
  $output.text = "";
  try {
    return $run(action);
  } catch (error) {
    if (error instanceof CPError) error.printed = $output.text;
    throw error;
  }
}

/** @type {(type: $Type) => $Type} */
function $afterOutput(type) {
  return { ...type, show: (value) => $output.text + type.show(value) };
}

/**
 * The same type, for a value that has its parts in an object and not in an array.
 * @type {(type: $Type) => $Type}
 */
function $inObject(type) {
  return { show: (value) => type.show(Object.values(value)), plain: (value) => type.plain(Object.values(value)) };
}

/**
 * An intersection that is stored as pairs, nested as its layout is.
 * @type {(layout: string, parts: $Type[]) => $Type}
 */
function $pairs(layout, parts) {
  const type = $intersection(layout, parts);
  const components = (/** @type {any} */ value) => {
    const [pending, found] = [[value], /** @type {any[]} */ ([])];
    for (const mark of layout) {
      if (mark === "(") pending.push(...Object.values(pending.pop()).reverse());
      if (mark === "_") found.push(pending.pop());
    }
    return found;
  };
  return { show: (value) => type.show(components(value)), plain: (value) => type.plain(components(value)) };
}
