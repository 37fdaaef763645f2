--> [1; 2; 11; 2]
cell = ref 1;
bump (_: ()) : Int = (cell := !cell + 1) >> !cell;
f (u: ()) = let r = { before = !cell } in let n = bump u in [r.before; n];
g (u: ()) = let r = { a = !cell; b = bump u } in [r.b * 3 + r.a; r.a];
f () ++ g ()
