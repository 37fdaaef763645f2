--| Error at 3
f (n: Int) =
  let r = { a = 1; b = 1 / n } in
  r.a;
f 0
