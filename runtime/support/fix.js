// The self of an object that is still being built.

/** @type {<T>(object: T | undefined, site: string) => T} */
function $finished(object, site) {
  return object ?? $fail(site, "this object was read while it was still being built");
}

/** A self whose slots forward to an object once there is one. */
class $Knot {
  /**
   * @param {string[]} keys
   * @param {string} site
   */
  constructor(keys, site) {
    this.keys = keys;
    /** @type {any} */
    this.self = {};
    /** @type {any} */
    this.finished = undefined;
    /** @type {any} */
    this.eager = {};
    for (const key of keys) {
      if ($isEager(key)) {
        Object.defineProperty(this.self, key, { enumerable: true, get: () => $finished(this.finished, site) && this.eager[key] });
      } else if (key.startsWith("fun$") || key.startsWith("all$")) {
        this.self[key] = (/** @type {any[]} */ ...values) => $finished(this.finished, site)[key](...values);
      } else {
        this.self[key] = new $Cell(() => $force($finished(this.finished, site)[key]), site);
      }
    }
  }

  /**
   * Gives self the real slots. They are read now, because the object may be a destination that others share.
   * @param {any} object
   */
  tie(object) {
    for (const key of this.keys) ($isEager(key) ? this.eager : this.self)[key] = object[key];
    this.finished = this.self;
    return object;
  }
}

/**
 * Whether nothing can stand in for this key's slot.
 * @type {(key: string) => boolean}
 */
function $isEager(key) {
  return key.at(-15) !== "_" && !/^(fun\$|all\$|fix\$|bot)/.test(key);
}

/**
 * A self in the bare representation, with a cell for each key.
 * @type {(keys: string[], object: () => any, site: string) => any}
 */
function $bareSelf(keys, object, site) {
  if ($isBare(keys)) return new $Cell(() => $force(object()), site);
  return Object.fromEntries(keys.map((key) => [key, new $Cell(() => $force(object()[key]), site)]));
}
