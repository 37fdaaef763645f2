--> [1; 1; 0; 0; 1; 0]
side X (x: X | Int) = switch x case X => 0 case Int => 1;
intFirst X (x: X) = let f = (side @X : (Int -> Int) & (X -> Int)) in [(f : Int -> Int) 7; (f : X -> Int) x];
intLast X (x: X) = let f = (side @X : (X -> Int) & (Int -> Int)) in [(f : Int -> Int) 7; (f : X -> Int) x];
intFirst @Int 7 ++ intLast @Int 7 ++ intLast @Bool true
