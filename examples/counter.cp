--> ({ total = 16 } , { log = ["5"; "skipped ten"; "16"] })
-- A recursive interface, references, a union and an optional argument.

interface Counter { value : Int; add : Int -> Counter };

counter (start : Int) : Counter = fold @Counter { value = start; add (n : Int) = counter (start + n) };

log = ref ([] : [String]);
say { text : String; prefix = "" } = log := !log ++ [prefix ++ text];

feed (c : Counter) (inputs : [Int | String]) (i : Int) : Counter =
  if i == #inputs then c
  else switch inputs !! i as input
    case Int => say { text = toString (c.value + input) } >> feed (c.add input) inputs (i + 1)
    case String => say { text = input; prefix = "skipped " } >> feed c inputs (i + 1);

final = feed (counter 0) [(5 : Int | String); "ten"; 11] 0;
{ total = final.value; log = !log }
