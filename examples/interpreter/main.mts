// Builds formulas from the constructors of formulas.cp, and adds one of its own. To run it, in this folder:
//
//   fiplus build formulas.cp --export x,num,add,mul,solve --dts
//   tsc --strict --module nodenext main.mts
//   node main.mjs

import { add, mul, num, solve, x } from "./formulas.mjs";

type Formula = typeof x;

/** A new form is any object with the three interpretations. */
function cos(inner: Formula): Formula {
  return {
    text: `cos ${inner.text}`,
    at: (point) => Math.cos(inner.at(point)),
    slope: (point) => -Math.sin(inner.at(point)) * inner.slope(point),
  };
}

for (const formula of [add(mul(x, x), num(-2)), add(cos(x), mul(num(-1), x))]) {
  console.log(`${formula.text} is zero at ${solve(formula, { from: 1 }).toFixed(6)}`);
}
