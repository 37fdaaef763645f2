--> [2; 1; 12]
t = trait [self: {a: Int; b: Int}] => {a = 1; b = 2; c = self.a * 10 + self.b};
o = new (((t [a <- z]) [b <- a]) [z <- b]);
[o.a; o.b; o.c]
