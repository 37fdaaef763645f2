--> "1 7 true"
calls = ref 0;
f (n: Int) = calls := !calls + 1 >> (n , true , "s");
u = f : (Int -> Int & Bool & String) | (Int -> Int & Bool & Double);
r = (u : Int -> Int & Bool) 7;
toString (!calls) ++ " " ++ toString (r : Int) ++ " " ++ toString (r : Bool)
