// Checks each module that is named on the command line. All are built from types.cp.
import { deepStrictEqual as same, throws } from "node:assert";

const refuses = (action, message) => throws(action, { name: "TypeError", message });

function converts(m) {
  same([m.answer, m.primes, m.add(2147483647, 1), m.add(-0, -0), m.fib(20)], [42, [2, 3, 5], -2147483648, 0, 6765]);
  same([1, 2].map(m.fib), [1, 1]);
  same(m.describe(0.25, " is ", true), "0.5 is true");
  same(m.flip([{ x: 1, y: 2, z: 3 }]), [{ x: 2, y: 1 }, { x: 1, y: 2 }]);
  same([m.greet({ name: "Ada" }), m.greet({ name: "Ada", word: "Bye" })], ["Hello, Ada", "Bye, Ada"]);
  same([m.joined, m.both(5)], [{ size: { w: 1, h: 2 } }, { up: 6, down: 4 }]);
  same([m.fold2((a, b) => a * 10 + b, 1, 2), m.lend((double) => double(21))], [23, 42]);
  same(m.ask(new (class { n = 7; get() { return this.n; } })()), 7);
  const heard = [];
  same([m.notify((word) => heard.push(word)), heard], [null, ["hi"]]);
  same([1, 1.5, [1], null, undefined].map(m.kind), ["int", "double", "array", "none", "none"]);
  same([m.shape({ side: 2 }), m.shape({ side: 2, radius: 1 })], [{ side: 2 }, { radius: 1 }]);
  same(m.ignore(Symbol()), { kept: 1 });
  same([m.object.whole, m.object.plus(1)], [42, 22]);
  same([m.delete, m["x'"], m.program, m.show(4)], [1, 2, 3, { constructor: 4 }]);
}

function keepsState(m) {
  same([m.first, m.next(), m.main(), m.main(), m.next()], [1, 2, 300, 300, 4]);
  const [a, b] = [m.counter(0), m.counter(10)];
  same([a.step(1), b.step(1), a.step(2)], [1, 11, 3]);
}

function checksArguments(m) {
  refuses(() => m.add(1), "add: y must be a 32-bit integer, but is undefined");
  refuses(() => m.add("1", 2), "add: x must be a 32-bit integer, but is a string");
  for (const n of [1.5, NaN, 2 ** 31, -(2 ** 31) - 1]) {
    refuses(() => m.fib(n), `fib: n must be a 32-bit integer, but is ${n}`);
  }
  refuses(() => m.describe(1n, "", true), "describe: half must be a number, but is a bigint");
  refuses(() => m.flip([{ x: 1, y: 2 }, { x: 1 }]), "flip: points[1].y must be a 32-bit integer, but is undefined");
  refuses(() => m.flip(Array(1)), "flip: points[0] must be an object, but is undefined");
  refuses(() => m.greet({ name: "", word: 1 }), "greet: arguments[0].word must be a string or null, but is 1");
  refuses(() => m.fold2(() => "no", 1, 2), "fold2: f() must be a 32-bit integer, but is a string");
  refuses(() => m.lend(null), "lend: use must be a function, but is null");
  refuses(() => m.kind({}), "kind: v must be a 32-bit integer or a number or an array or null, but is an object");
  refuses(() => m.shape({}), /^shape: s\.radius must .*; or shape: s\.side must/);
  refuses(() => m.counter(0).step([]), "counter().step: arguments[0] must be a 32-bit integer, but is an array");
}

function outlivesFailures(m) {
  const fails = (pattern) => (error) => error instanceof m.CPError && pattern.test(error.message);
  throws(() => m.ratio(), fails(/^(types\.cp|lazy\.lib):\d+:\d+: division by zero$/));
  m.mend(4);
  same(m.ratio(), 3);
  throws(() => m.endless(0), fails(/stack overflow/));
  const mine = new RangeError("mine");
  throws(() => m.lend(() => m.lend(() => { throw mine; })), (error) => error === mine);
}

for (const path of process.argv.slice(2)) {
  console.log(path);
  const module = await import(path);
  [converts, keepsState, checksArguments, outlivesFailures].forEach((check) => check(module));
}
