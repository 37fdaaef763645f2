// Crossings: how the values of a type go to JavaScript and come back. Each is made from the keys of its slots.
// A path is what an error calls a value.

/** @typedef {{ expected: string, fits(plain: any): boolean, toJs(value: any, path: string): any, toCp(plain: any, path: string, owner?: any): any }} $Crossing */

/**
 * Checks a value from JavaScript and converts it. A function is called with `owner` as its `this`.
 * @type {(crossing: $Crossing, plain: any, path: string, owner?: any) => any}
 */
function $accept(crossing, plain, path, owner) {
  if (crossing.fits(plain)) return crossing.toCp(plain, path, owner);
  throw new globalThis.TypeError(`${path} must be ${crossing.expected}, but is ${$found(plain)}`);
}

/** @type {(plain: any) => string} */
function $found(plain) {
  if (plain === null || ["undefined", "number", "boolean"].includes(typeof plain)) return String(plain);
  return Array.isArray(plain) ? "an array" : typeof plain === "object" ? "an object" : `a ${typeof plain}`;
}

/** @type {(key: string, expected: string, fits: (plain: any) => boolean) => $Crossing} */
function $crossBase(key, expected, fits) {
  return { expected, fits, toJs: (value) => value[key], toCp: (plain) => ({ [key]: plain }) };
}

/** @type {(key: string) => $Crossing} */
function $crossInt(key) {
  const base = $crossBase(key, "a 32-bit integer", (plain) => typeof plain === "number" && (plain | 0) === plain);
  // There is no minus zero among the integers.
  return { ...base, toCp: (plain) => ({ [key]: plain | 0 }) };
}

/** @type {(key: string) => $Crossing} */
function $crossDouble(key) {
  return $crossBase(key, "a number", (plain) => typeof plain === "number");
}

/** @type {(key: string) => $Crossing} */
function $crossString(key) {
  return $crossBase(key, "a string", (plain) => typeof plain === "string");
}

/** @type {(key: string) => $Crossing} */
function $crossBool(key) {
  return $crossBase(key, "a boolean", (plain) => typeof plain === "boolean");
}

/** @type {(key: string) => $Crossing} */
function $crossUnit(key) {
  const fits = (/** @type {any} */ plain) => plain === null || plain === undefined;
  return { expected: "null", fits, toJs: () => null, toCp: () => ({ [key]: 0 }) };
}

/** @type {$Crossing} */
const $crossTop = { expected: "anything", fits: () => true, toJs: () => ({}), toCp: () => ({}) };

/**
 * Under call-by-need. The thunks that cross have already run.
 * @type {(key: string, contents: $Crossing) => $Crossing}
 */
function $crossThunk(key, contents) {
  return {
    ...contents,
    toJs: (value, path) => contents.toJs(value[key], path),
    toCp: (plain, path, owner) => ({ [key]: contents.toCp(plain, path, owner) }),
  };
}

/** @type {(key: string, element: $Crossing) => $Crossing} */
function $crossArray(key, element) {
  return {
    expected: "an array",
    fits: Array.isArray,
    toJs: (value, path) => Array.from(value[key], (each, i) => element.toJs(each, `${path}[${i}]`)),
    toCp: (plain, path) => ({ [key]: Array.from(plain, (each, i) => $accept(element, each, `${path}[${i}]`)) }),
  };
}

/** @type {(...fields: [label: string, key: string, field: $Crossing][]) => $Crossing} */
function $crossRecord(...fields) {
  /** @type {(plain: any, label: string) => any} A class may supply a field, but not with what every object has. */
  const read = (plain, label) => (label in Object.prototype && !Object.hasOwn(plain, label) ? undefined : plain[label]);
  return {
    expected: "an object",
    fits: (plain) => typeof plain === "object" && plain !== null && !Array.isArray(plain),
    toJs: (value, path) =>
      Object.fromEntries(fields.map(([label, key, field]) => [label, field.toJs(value[key], `${path}.${label}`)])),
    toCp: (plain, path) =>
      Object.fromEntries(
        fields.map(([label, key, field]) => [key, $accept(field, read(plain, label), `${path}.${label}`, plain)]),
      ),
  };
}

/**
 * As in an upcast, a value becomes the leftmost alternative that it fits.
 * @type {(key: string, ...sides: $Crossing[]) => $Crossing}
 */
function $crossUnion(key, ...sides) {
  return {
    expected: [...new Set(sides.flatMap((side) => side.expected.split(" or ")))].join(" or "),
    fits: (plain) => sides.some((side) => side.fits(plain)),
    toJs: (value, path) => sides[+value[key].tag].toJs(value[key].value, path),
    toCp(plain, path, owner) {
      const faults = new Set();
      for (const [tag, side] of sides.entries()) {
        try {
          if (side.fits(plain)) return { [key]: { tag, value: side.toCp(plain, path, owner) } };
        } catch (error) {
          if (!(error instanceof globalThis.TypeError)) throw error;
          faults.add(error.message);
        }
      }
      throw new globalThis.TypeError([...faults].join("; or "));
    },
  };
}

/** @typedef {{ call(object: any, key: string, argument: any): any, make(body: (argument: any) => any): any }} $Convention */

/** @type {$Convention} */
const $returning = { call: (object, key, argument) => object[key](argument), make: (body) => body };

/** @type {$Convention} */
const $writing = {
  call(object, key, argument) {
    const destination = {};
    object[key](argument, destination);
    return destination;
  },
  make: (body) => (/** @type {any} */ argument, /** @type {any} */ destination) => {
    Object.assign(destination, body(argument));
  },
};

/**
 * A curried function is one that takes all its arguments.
 * @type {(convention: $Convention, params: [name: string, key: string, param: $Crossing][], result: $Crossing) => $Crossing}
 */
function $crossFunction({ call, make }, params, result) {
  return {
    expected: "a function",
    fits: (plain) => typeof plain === "function",
    toJs: (value, path) => (/** @type {any[]} */ ...plain) => {
      const given = params.map(([name, , param], i) => $accept(param, plain[i], `${path}: ${name}`));
      return result.toJs($enter(() => params.reduce((f, [, key], i) => call(f, key, given[i]), value)), `${path}()`);
    },
    toCp(plain, path, owner) {
      /** @type {(given: any[]) => any} */
      const after = (given) => {
        if (given.length < params.length) {
          return { [params[given.length][1]]: make((argument) => after([...given, argument])) };
        }
        const values = params.map(([name, , param], i) => param.toJs(given[i], `${path}: ${name}`));
        const returned = $leave(() => plain.apply(owner, values));
        // As with TypeScript's `void`, what is returned for `()` is ignored.
        return $accept(result, result.expected === "null" ? null : returned, `${path}()`);
      };
      return after([]);
    },
  };
}

/** @type {{ error?: unknown }} What a function from JavaScript threw last. */
const $foreign = {};

/** @type {<T>(action: () => T) => T} */
function $leave(action) {
  try {
    return action();
  } catch (error) {
    throw ($foreign.error = error);
  }
}

/**
 * Runs the program's code. Whatever a function from JavaScript throws comes out unchanged.
 * @type {<T>(action: () => T) => T}
 */
function $enter(action) {
  try {
    return action();
  } catch (error) {
    if (error === $foreign.error) throw error;
    return $run(() => {
      throw error;
    });
  }
}
