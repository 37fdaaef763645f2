--> [[7]; [7; 1; 2]; [7; 1; 2; 3]]
start = [!(ref 7)];
grow (n: Int) (xs: [Int]) : [Int] = if n == 0 then xs else grow (n - 1) (xs ++ [#xs]);
let two = grow 2 start in let three = grow 1 two in [start; two; three]
