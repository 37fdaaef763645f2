--> [[]; [3]; [3; 2]]
go (n: Int) (xs: [Int]) (seen: [[Int]]) : [[Int]] = if n == 0 then seen else go (n - 1) (xs ++ [n]) (seen ++ [xs]);
go 3 [] []
