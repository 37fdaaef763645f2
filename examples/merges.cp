--> "Ada (36) gets in; 21 is odd, and twice that is 42"
-- A merge `a , b` is both values at once, and the type that is asked for picks one of them out.
-- Their types must be disjoint, so the choice is never ambiguous.

ada = { name = "Ada" } , { age = 36 };

-- Works on any record that has no `member` yet, and keeps the rest of it.
enrol (R * { member : Bool }) (person : R) = person , { member = true };

greet (guest : { name : String; age : Int; member : Bool }) =
  guest.name ++ " (" ++ toString guest.age ++ ")" ++ (if guest.member then " gets in" else " waits");

-- Merged functions are called together, and their results are merged.
inspect = (\(n : Int) -> n * 2) , (\(n : Int) -> n % 2 == 1);
answer = inspect 21;

greet (enrol @{ name : String; age : Int } ada) ++ "; "
  ++ (if answer then "21 is odd" else "21 is even") ++ ", and twice that is " ++ toString (answer : Int)
