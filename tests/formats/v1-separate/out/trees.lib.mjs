// Compiled from CP by fiplus.

import { CPError, $Cell, $definitions, $positions } from "./fiplus.shared.mjs";
import * as $library1 from "./numbers.lib.mjs";

const $opens = [
  { file: "numbers.lib.mjs", signature: "0vgnco11h2rldo", library: $library1 },
];

const $signature = "000idpv01bh6a0";

export { $signature as signature, $opens as opens, program as define };

const label = { all$0dcw9nq1mikdi1: (A, _1) => {
  const labelledKey = $key("labelled_", [A], "labelled");
  const funKey = $key("fun$", [A, $keys([labelledKey])]);
  const _3 = (a, _2) => {
    _2[labelledKey] = a;
  };
  _1[funKey] = _3;
} };

function program() {
  const half = $import("half");
  const sizes = { fun$1jqedwp1lxl0zi: (_1, _2) => {
    _2.Leaf_1ukex091bvz7cj = { fun$0dtkkfi15lavt3: (n, _3) => {
      const _7 = (_4, _5) => {
        _5.size_1opb6if08qk7o7 = new $Cell(() => {
          const _6 = { int: 0 };
          half.fun$0dclpj403uchjf(n, _6);
          return _6;
        }, "trees.lib:sizes#1");
      };
      _3.fun$1xweac81q7es75 = _7;
    } };
    _2.Fork_1pdhzkj0j7zw6k = { fun$0ah00f017upxaq: (l, _8) => {
      const _13 = (r, _9) => {
        const _12 = (_10, _11) => {
          _11.size_1opb6if08qk7o7 = new $Cell(() => ({ int: ($force($force(l.size_1opb6if08qk7o7).int) + $force($force(r.size_1opb6if08qk7o7).int)) | 0 }), "trees.lib:sizes#2");
        };
        _9.fun$1xweac81q7es75 = _12;
      };
      _8.fun$0txnlh414q5gr7 = _13;
    } };
  } };
  $export("sizes", sizes);
  $export("label", label);
  const _1 = { unit: 0 };
  return $force(_1.unit);
}

// Support code, then the places where the library can fail.

/** @type {(site: string, what: string) => never} */
function $fail(site, what) {
  throw new CPError(`${$positions[site]}: ${what}`);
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

/** @typedef {{ show(value: any): string, plain(value: any): any, label?: string, isApplied?(value: any): boolean }} $Type */

/** @type {$Type} */
const $unit = { show: () => "()", plain: () => null };

/** @type {(name: string) => any} */
function $import(name) {
  return $definitions.get(name);
}

/** @type {(name: string, value: any) => void} */
function $export(name, value) {
  $definitions.set(name, value);
}

const $source = "trees.lib";

Object.assign($positions, {
  "trees.lib:sizes#1": "trees.lib:4:12",
  "trees.lib:sizes#2": "trees.lib:5:14",
});
