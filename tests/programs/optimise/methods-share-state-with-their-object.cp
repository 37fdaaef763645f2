--> [3; 13; 101; 7]
type Tally = { add : Int -> Int; total : Int; later : Int -> Int -> Int };
tally (start: Int) : Tally = let total = ref start in let add = \(n: Int) -> total := !total + n >> !total in
  { add = add; total = start; later (n: Int) = let now = !total in \(m: Int) -> now + n + m };
all (n: Int) : [Tally] = if n == 0 then [] else [tally (n * 100 - 199)] ++ all (n - 1);
both = all 3;
[(both !! 1).add 2; (both !! 1).add 10; (both !! 0).total; (both !! 1).later (-7) 1]
