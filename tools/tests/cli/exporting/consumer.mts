// tsc must accept this against the declarations of types.cp, and find each expected error.
import * as m from "./types.mjs";
import { delete as one, "x'" as two } from "./types.mjs";

const frozen = [{ x: 1, y: 2 }] as const;
export const numbers: number[] = [
  ...[one, two, m.add(1, 2), m.next(), m.flip(frozen)[0].x, m.joined.size.h, m.both(1).up, m.counter(0).step(1)],
  ...[m.fold2((a, b) => a + b, 1, 2), m.lend((double) => double(1)), m.show(1).constructor, ...m.primes],
];
export const strings: string[] = [m.greet({ name: "Ada" }), m.kind(), m.kind([1]), new m.CPError().printed];
export const nothing: null = m.notify((word) => word.length);
export const result: unknown = m.main();

// @ts-expect-error
m.add(1);
// @ts-expect-error
m.add(1, "2");
// @ts-expect-error
m.greet({ word: "Bye" });
// @ts-expect-error
m.fold2(() => "no", 1, 2);
// @ts-expect-error
m.shape({ side: 1 }).side;
// @ts-expect-error
m.count;
