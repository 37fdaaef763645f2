--> 2
type A = fix S. {head: Int} & {skip: Int} & {tail: S};
type B = fix S. {tail: S} & {skip: Int} & {head: Int};
ones : A = fix self: A. fold @A {head = 1; skip = 2; tail = self};
(ones : B).tail.tail.skip
