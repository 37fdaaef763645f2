--> [2; 3; 12; 4]
counters (n: Int) (made: [Int -> Int]) : [Int -> Int] =
  if n > 2 then made else let total = ref n in counters (n + 1) (made ++ [\(more: Int) -> total := !total + more >> !total]);
all = counters 1 [];
[(all !! 0) 1; (all !! 1) 1; (all !! 0) 10; (all !! 1) 1]
