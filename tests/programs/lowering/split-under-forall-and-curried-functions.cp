--> "abAB 3 x"
log = ref "";
note (s: String) = log := !log ++ s;
f X (x: X) = note "a" >> (\(n: Int) -> note "A" >> {p = n});
g X (x: X) = note "b" >> (\(n: Int) -> note "B" >> {q = x; z = true});
h = (f , g) : forall X. X -> Int -> {p: Int; q: X};
r = h @String "x" 3;
!log ++ " " ++ toString r.p ++ " " ++ r.q
