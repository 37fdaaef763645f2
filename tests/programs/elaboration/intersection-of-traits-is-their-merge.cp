--> [3; 6; 13]
type Both = Trait<{b: Int} => {a: Int}> & Trait<{a: Int; b: Int} => {b: Int}>;
t = (trait [self: {b: Int}] => {a = self.b + 1; b = 2}) : Both;
heir = trait [self: {a: Int; b: Int}] inherits t => {c = super.a + 10};
[(new t).a; (t ^ {a = 0; b = 5}).a; (new heir).c]
