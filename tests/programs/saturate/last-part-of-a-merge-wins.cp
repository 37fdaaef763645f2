--> [5; 2; 1]
f (r: { a : Int; b : Int }) = let s = { r with a = 5 } in [s.a; s.b; r.a];
f { a = 1; b = 2 }
