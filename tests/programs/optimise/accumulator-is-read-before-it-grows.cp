--> [0; 0; 2; 2; 3]
go (n: Int) (xs: [Int]) (last: Int) : [Int] = if n == 0 then xs ++ [last + 1] else go (n - 1) (xs ++ [#xs] ++ [#xs]) (#xs);
go 2 [] 0
