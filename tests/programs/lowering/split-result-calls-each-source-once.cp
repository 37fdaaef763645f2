--> "fg 1 true s"
-- The wrapper draws on f and g, in that order, and never on h.
log = ref "";
f (n: Int) = log := !log ++ "f" >> (n , true);
h (n: Int) = log := !log ++ "h" >> 0.5;
g (n: Int) = log := !log ++ "g" >> "s";
all = (f , h , g) : Int -> String & Bool & Int;
r = all 1;
!log ++ " " ++ toString (r : Int) ++ " " ++ toString (r : Bool) ++ " " ++ (r : String)
