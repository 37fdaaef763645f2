--| Error
(fix self: Int & {a: Int}. let copy = self , true in let early = copy + 1 in 1 , {a = 2}).a
