--> 11
o = fix self: {a: Int; b: Int; c: Int}. let other = {self with a = 10} in {a = 0; b = 1; c = other.a + other.b};
o.c
