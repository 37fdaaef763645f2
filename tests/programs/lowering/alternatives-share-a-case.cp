--> 1000
-- Two alternatives go to the first case.
type Step = (Int & Bool) | (Int & String) | ();
step (n: Int) : Step = if n == 0 then (() : Step) else if n % 2 == 0 then (n , true : Step) else (n , "odd" : Step);
count (n: Int) (total: Int) : Int =
  switch step n as s case Int => count (s - 1) (total + 1) case () => total;
count 1000 0
