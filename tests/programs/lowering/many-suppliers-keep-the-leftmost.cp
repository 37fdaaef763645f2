--> [1; 5; 9; 10; 2]
-- More functions than are tried in turn. `a` is given twice, and `u` only inside a union.
f = (\(_ : Int) -> { a = 1 }) , (\(_ : Int) -> { b = 2 }) , (\(_ : Int) -> { c = 3 }) , (\(_ : Int) -> { d = 4 })
  , (\(_ : Int) -> { e = 5 }) , (\(_ : Int) -> { f = 6 }) , (\(_ : Int) -> { g = 7 }) , (\(_ : Int) -> { a = true })
  , (\(_ : Int) -> { i = { j = 9 } }) , (\(_ : Int) -> ({ u = 10 } : { u : Int } | { u : Int; v : Int }));
r = (f : Int -> { u : Int; i : { j : Int }; e : Int; a : Int | Bool; b : Int }) 0;
[switch r.a as x case Int => x case Bool => 0; r.e; r.i.j; r.u; r.b]
