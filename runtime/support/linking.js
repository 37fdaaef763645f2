// Modules that were compiled separately.

/**
 * What the libraries that have run define, by name. A module takes what it needs before it does anything else.
 * @type {Map<string, any>}
 */
const $definitions = new Map();

/** @type {(name: string) => any} */
function $import(name) {
  return $definitions.get(name);
}

/** @type {(name: string, value: any) => void} */
function $export(name, value) {
  $definitions.set(name, value);
}

/**
 * Runs each library once, after those that it opens.
 * @param {{ file: string, signature: string, library: any }[]} opens with the signature that the opener was checked against
 * @param {Set<unknown>} done
 */
function $link(opens, done = new Set()) {
  for (const { file, signature, library } of opens) {
    if (library.signature !== signature) {
      throw new CPError(`${$source}: ${file} has changed its interface since this program was built: build it again`);
    }
    if (done.has(library)) continue;
    done.add(library);
    $link(library.opens, done);
    library.define();
  }
}
