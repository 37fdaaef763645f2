--> 7
skip (n: Int) (x: Int) : Int = if n == 0 then 7 else if n > 5 then x + 1 else skip (n - 1) x;
tie A (f: A -> A) : A = fix self: A. f self;
tie @Int (skip 3)
