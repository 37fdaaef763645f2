--> [1; 20; 1]
-- The path means what it meant at the `let`, whatever is shadowed since.
r = {a = 1};
let x = r.a in
let r = {a = 20} in
open r in [x; a; (\(r: Int) -> x) 5]
