--> "(((1)))"
nest X (n: Int) (x: X) (show: X -> String) : String =
  if n == 0 then show x else nest @{inner: X} (n - 1) {inner = x} (\(r: {inner: X}) -> "(" ++ show r.inner ++ ")");
nest @Int 3 1 (\(n: Int) -> toString n)
