// The operations that JavaScript has no operator for.

/**
 * Euclidean division.
 * @type {(a: number, b: number, site: string) => number}
 */
function $divide(a, b, site) {
  if (b === 0) $fail(site, "division by zero");
  const quotient = (a / b) | 0;
  return a >= 0 || (a % b | 0) === 0 ? quotient : b > 0 ? quotient - 1 : quotient + 1;
}

/**
 * The Euclidean remainder, which is never negative.
 * @type {(a: number, b: number, site: string) => number}
 */
function $remainder(a, b, site) {
  if (b === 0) $fail(site, "division by zero");
  const remainder = a % b | 0;
  return remainder < 0 ? (remainder + Math.abs(b)) | 0 : remainder;
}

/**
 * Euclidean division by a positive constant. It is short enough for V8 always to inline it.
 * @type {(a: number, b: number) => number}
 */
function $div(a, b) {
  const sign = a >> 31;
  return ((a ^ sign) / b) ^ sign;
}

/**
 * The Euclidean remainder by a positive constant. It is short enough for V8 always to inline it.
 * @type {(a: number, b: number) => number}
 */
function $mod(a, b) {
  const remainder = a % b | 0;
  return remainder < 0 ? remainder + b : remainder;
}

/** @type {(x: number) => string} */
function $doubleToString(x) {
  return x % 1 === 0 && Math.abs(x) < 1e21 ? `${x}.0` : `${x}`;
}

/** @type {<T>(array: T[], more: T[]) => void} */
function $extend(array, more) {
  for (let i = 0; i < more.length; i++) array.push(more[i]);
}

/** @type {(array: unknown[], index: number, site: string) => never} */
function $outOfRange(array, index, site) {
  $fail(site, `index ${index} is out of range for an array of length ${array.length}`);
}

/**
 * A value of type Bot is the site of the word `undefined` that made it.
 * @type {(bottom: unknown) => never}
 */
function $undefined(bottom) {
  $fail($force(bottom), "the value of `undefined` was needed");
}

/** A reference seen at another type. A plain reference is `{ value }`. */
class $View {
  /**
   * @param {{ value: any }} target
   * @param {(value: any) => any} read
   * @param {(value: any) => any} write
   */
  constructor(target, read, write) {
    this.target = target;
    this.read = read;
    this.write = write;
  }

  get value() {
    return this.read(this.target.value);
  }

  set value(value) {
    this.target.value = this.write(value);
  }
}

/** @type {(a: any, b: any) => boolean} */
function $sameRef(a, b) {
  while (a.target) a = a.target;
  while (b.target) b = b.target;
  return a === b;
}
