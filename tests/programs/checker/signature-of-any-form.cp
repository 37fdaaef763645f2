--> [4; 7; 2]
-- A signature that is a function or a recursive type is pushed under a result type, and through `if` and `let`.
interface Cell { n : Int; add : Int -> Int };
double : Trait<Top => Int -> Int> = trait implements Int -> Int => \n -> n * 2;
cell (old : Cell) (keep : Bool) : Trait<Top => Cell> =
  trait implements Cell => let m = old.n + 5 in if keep then old else { n = m; add k = k + m };
two = fold @Cell { n = 2; add (k : Int) = k };
[(new double) 2; (new cell two false).n; (new cell two true).n]
