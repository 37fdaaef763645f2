--> (((2 , true) , { runs = 1 }) , "kept")
-- flags: --eval need
count = ref 0;
both = (\(n: Int) -> n + 1) , (\(b: Bool) -> b);
keep (X * Int -> Int) (x: X) (unused: Int) = x;
both ((count := !count + 1) >> (1 , true)) , {runs = !count} , keep @String "kept" (1 / 0)
