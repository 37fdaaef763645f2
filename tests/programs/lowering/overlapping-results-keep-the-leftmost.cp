--> 1
-- The two wrappers come from one function, but a counter makes their results differ.
count = ref 0;
next (n: Int) = count := !count + 1 >> (!count , true , "s");
f = next : (Int -> Int & Bool) & (Int -> Int & String);
f 0 : Int
