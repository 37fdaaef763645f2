--> 12
-- The trait already needs a `b` of its own, which stays apart from the renamed `a`.
t = trait [self: {a: Int; b: Bool}] => {a = 2; b = true; c = if self.b then self.a + 10 else 0};
(new t [a <- b]).c
