--> 3
-- flags: --eval need
-- Upcasting an array or a function's argument forces nothing.
xs = [(1 / 0 , true); (2 , false)] : [Int];
one = (\(x: Int) -> 1) : Bot -> Int;
xs !! 1 + one undefined
