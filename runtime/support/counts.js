// Counting allocations and copies. Each helper gives its argument back.

/**
 * The totals are kept on a function, which exists before a module's top-level objects are built.
 * @returns {{ objects: number, slots: number }}
 */
function $counts() {
  return (/** @type {any} */ ($counts).totals ??= { objects: 0, slots: 0 });
}

/** @type {<T>(object: T) => T} */
function $allocated(object) {
  $counts().objects++;
  return object;
}

/**
 * A knot is three objects and the cells among its forwarders, and tying it copies each slot twice.
 * @type {(knot: $Knot) => $Knot}
 */
function $knotAllocated(knot) {
  $counts().objects += 3 + Object.values(knot.self).filter((slot) => slot instanceof $Cell).length;
  $counts().slots += 2 * knot.keys.length;
  return knot;
}

/** @type {<T>(slot: T) => T} */
function $copied(slot) {
  $counts().slots++;
  return slot;
}

/**
 * Takes an object, or a list of keys.
 * @type {<T extends {}>(source: T) => T}
 */
function $allCopied(source) {
  $counts().slots += Object.keys(source).length;
  return source;
}

/** @type {(type: $Type) => $Type} */
function $withCounts(type) {
  return { ...type, show: (value) => `${type.show(value)}\ncounts ${$counts().objects} ${$counts().slots}` };
}
