--> [1; 2; 3; 4; 5; 6; 7]
count = ref 0;
next (_: Int) = count := !count + 1 >> !count;
tree (depth: Int) : [Int] = if depth == 0 then [] else tree (depth - 1) ++ [next 0] ++ tree (depth - 1);
tree 3
