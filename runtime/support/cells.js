// Lazy fields.

/** A value that is computed at its first use. */
class $Cell {
  /**
   * @param {(() => any) | null} compute null once the value is known
   * @param {any} site held in place of the value until then
   */
  constructor(compute, site) {
    this.compute = compute;
    this.value = site;
  }
}

/** @type {(slot: any) => any} */
function $force(slot) {
  return slot instanceof $Cell ? (slot.compute === null ? slot.value : $compute(slot)) : slot;
}

/** @type {(cell: any) => any} */
function $compute(cell) {
  const compute = cell.compute;
  if (compute === undefined) $fail(cell.value, "this lazy field needs its own value");
  cell.compute = undefined;
  const value = (cell.value = compute());
  cell.compute = null;
  return value;
}

/** @type {<T>(object: T | undefined, site: string) => T} */
function $finished(object, site) {
  return object ?? $fail(site, "this object was read while it was still being built");
}

/**
 * A polymorphic value that takes computing: it is computed once for each list of offsets.
 * @type {<T>(compute: (...offsets: number[]) => T) => (...offsets: number[]) => T}
 */
function $memo(compute) {
  /** @type {any} */
  const root = {};
  return (...offsets) => {
    let node = root;
    for (const offset of offsets) node = node[offset] ??= {};
    return (node.value ??= compute(...offsets));
  };
}
