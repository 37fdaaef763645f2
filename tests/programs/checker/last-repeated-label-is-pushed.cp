--> 3
-- The last field of a label is pushed, also when the same field came earlier.
type Sig = { f : Int -> Int } & { f : String -> String } & { f : Int -> Int };
o = new trait implements Sig => { f (s : String) = s; f n = n + 1 };
(o.f : Int -> Int) 2
