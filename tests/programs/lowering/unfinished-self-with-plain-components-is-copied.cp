--> "1 2 true"
-- Self is returned, merged and upcast to a type variable before it is finished, and read only later.
type Whole = Int & [Int] & {later: () -> String};
same X (x: X & Bool) = x : X;
o = fix self: Whole.
  let copy = same @Whole (self , true) , true in
  1 , [2] , {later (u: ()) = toString (copy : Int) ++ " " ++ toString ((copy : [Int]) !! 0) ++ " " ++ toString (copy : Bool)};
o.later ()
