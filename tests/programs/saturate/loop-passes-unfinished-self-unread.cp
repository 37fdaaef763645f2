--> 7
skip (n: Int) (x: Int) : Int = if n == 0 then 7 else if n > 5 then x + 1 else skip (n - 1) x;
fix self: Int. skip 3 self
