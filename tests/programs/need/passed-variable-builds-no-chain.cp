--> 7
-- flags: --eval need
go (n: Int) (x: Int) : Int = if n == 0 then x else go (n - 1) x;
go 1000000 (3 + 4)
