// The self of an object that is still being built.

/**
 * What every slot of a self holds until it is filled in.
 * @type {(site: string) => $Cell}
 */
function $unfinished(site) {
  return new $Cell(() => $finished(undefined, site), site);
}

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
      if (key.startsWith("fun$") || key.startsWith("all$")) {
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
    for (const key of this.keys) this.slots[key] = this.self[key] = object[key];
    return object;
  }
}
