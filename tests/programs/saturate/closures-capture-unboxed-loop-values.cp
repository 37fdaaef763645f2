--> [0; 10; 20]
make (i: Int) (fs: [Int -> Int]) : [Int -> Int] = if i == 3 then fs else make (i + 1) (fs ++ [\(x: Int) -> x * i]);
fs = make 0 [];
[(fs !! 0) 10; (fs !! 1) 10; (fs !! 2) 10]
