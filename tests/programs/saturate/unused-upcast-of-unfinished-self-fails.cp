--| Error
(fix self: Int & { a : Int }. let early = (self : Int) in 1 , { a = 2 }).a
