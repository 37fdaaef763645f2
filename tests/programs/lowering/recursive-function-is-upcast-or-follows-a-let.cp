--> "7 10"
wider : Int & Bool -> Int -> Int = \(a: Int) (n: Int) -> if n == 0 then a else wider (a + 1 , true) (n - 1);
later : Int -> Int = let again (n: Int) = later n in \(n: Int) ->
  if n == 0 then 0 else if n % 2 == 0 then later (n - 1) else 2 + again (n - 1);
toString (wider (4 , false) 3) ++ " " ++ toString (later 10)
