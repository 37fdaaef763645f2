--> 3
interface A { a: Int };
interface B extends A { b: Int };
both : B = fold @A {a = 1} , fold @(fix B. {b: Int}) {b = 2};
open both in a + b
