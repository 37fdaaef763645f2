// The self of an object that is still being built.

/** A self whose slots forward to an object once there is one. */
class $Knot {
  /**
   * @param {string[]} keys
   * @param {string} site
   */
  constructor(keys, site) {
    this.keys = keys;
    this.site = site;
    /** @type {any} */
    this.self = {};
    /** @type {any} The finished object's slots. */
    this.slots = null;
    for (const key of keys) {
      const kind = $slotKind(key);
      if (kind === "eager") {
        Object.defineProperty(this.self, key, { enumerable: true, get: () => this.read(key) });
      } else if (kind === "function") {
        this.self[key] = (/** @type {any[]} */ ...values) => this.read(key)(...values);
      } else {
        this.self[key] = new $Cell(() => $force(this.read(key)), site);
      }
    }
  }

  /** @param {string} key */
  read(key) {
    return (this.slots ?? $fail(this.site, "this object was read while it was still being built"))[key];
  }

  /**
   * Takes the slots now, because the object may be a destination that later code writes to.
   * @param {any} object
   */
  tie(object) {
    this.slots = {};
    for (const key of this.keys) {
      this.slots[key] = object[key];
      if ($slotKind(key) !== "eager") this.self[key] = object[key];
    }
    return object;
  }
}

/** @type {Map<string, string>} */
const $slotKinds = new Map();

/**
 * What can stand in for a key's slot. Nothing can for an eager one.
 * @type {(key: string) => string}
 */
function $slotKind(key) {
  let kind = $slotKinds.get(key);
  if (kind === undefined) {
    const isEager = /^(int|double|string|bool|unit)$|^(union|array|ref)[$]/.test(key);
    $slotKinds.set(key, (kind = isEager ? "eager" : /^(fun|all)[$]/.test(key) ? "function" : "cell"));
  }
  return kind;
}
