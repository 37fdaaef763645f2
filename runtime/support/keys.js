// The keys of types that mention type variables. An attribute is the sorted list of a type's keys, and a key
// that has vanished, because its type became top-like, is "".

/**
 * The twin of the compiler's digest.
 * @type {(text: string) => string}
 */
function $digest(text) {
  let high = 0x9e3779b9;
  let low = 0x7f4a7c15;
  for (let i = 0; i < text.length + 2; i++) {
    high = Math.imul(high ^ (i < text.length ? text.charCodeAt(i) : 0), 0x85ebca6b);
    high = ((high ^ (high >>> 15)) + low) | 0;
    low = Math.imul(low ^ high, 0xc2b2ae35);
    low ^= low >>> 13;
  }
  return [high, low].map((half) => (half >>> 0).toString(36).padStart(7, "0")).join("");
}

/** @type {Map<string, string>} */
const $spellings = new Map();

/**
 * The key of a compound type, from the keys of its children.
 * @type {(prefix: string, children: string[][], label?: string) => string}
 */
function $key(prefix, children, label = prefix) {
  const needsPayload = prefix !== "union$" && prefix !== "array$" && prefix !== "ref$";
  if (needsPayload && children[children.length - 1].length === 0) return "";
  const text = `${label};${children.join(";")}`;
  let key = $spellings.get(text);
  if (key === undefined) $spellings.set(text, (key = prefix + $digest(text)));
  return key;
}

/**
 * The attribute of an intersection.
 * @type {(parts: (string | string[])[]) => string[]}
 */
function $keys(parts) {
  return [...new Set(parts.flat())].filter((key) => key !== "").sort();
}

/**
 * Stands in for a vanished slot: calling, forcing and copying it do nothing.
 * @type {() => any}
 */
const $vanished = () => $vanished;

/** @type {(object: any, key: string) => any} */
function $read(object, key) {
  return key === "" ? $vanished : object[key];
}

/** @type {(destination: any, object: any, keys: string[]) => any} */
function $pick(destination, object, keys) {
  for (const key of keys) destination[key] = object[key];
  return destination;
}
