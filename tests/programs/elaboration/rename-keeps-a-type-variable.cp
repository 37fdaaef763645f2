--> (true , { b = 1 })
move (X * {a: Bot} & {b: Bot}) (r: X & {a: Int}) = r [a <- b];
move @Bool (true , {a = 1})
