--> [1; 0]
-- Filling an optional field does not see what a type variable hides; `..` gives a default its signature's type.
size { n : Int; more = 0 } = n + more;
call X (x : X & { n : Int }) = size x;
count : { xs? : [Int] } -> Int = \{ xs = []; .. } -> #xs;
[call @{ more : Int } { n = 1; more = 5 }; count {}]
