// Compiled from CP by fiplus.

import { CPError, $Cell, $definitions, $positions } from "./fiplus.shared.mjs";

const $opens = [
];

const $signature = "0vgnco11h2rldo";

export { $signature as signature, $opens as opens, program as define };

const half = { fun$0dclpj403uchjf: (n, _1) => {
  _1.int = $divide($force(n.int), $force(2), "numbers.lib:half#1");
} };

function program() {
  $export("half", half);
  const _1 = { unit: 0 };
  return $force(_1.unit);
}

// Support code, then the places where the library can fail.

/** @type {(site: string, what: string) => never} */
function $fail(site, what) {
  throw new CPError(`${$positions[site]}: ${what}`);
}

/**
 * Euclidean division.
 * @type {(a: number, b: number, site: string) => number}
 */
function $divide(a, b, site) {
  if (b === 0) $fail(site, "division by zero");
  const quotient = (a / b) | 0;
  return a >= 0 || (a % b | 0) === 0 ? quotient : b > 0 ? quotient - 1 : quotient + 1;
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

/** @typedef {{ show(value: any): string, plain(value: any): any, label?: string, isApplied?(value: any): boolean }} $Type */

/** @type {$Type} */
const $unit = { show: () => "()", plain: () => null };

/** @type {(name: string, value: any) => void} */
function $export(name, value) {
  $definitions.set(name, value);
}

const $source = "numbers.lib";

Object.assign($positions, {
  "numbers.lib:half#1": "numbers.lib:2:17",
});
