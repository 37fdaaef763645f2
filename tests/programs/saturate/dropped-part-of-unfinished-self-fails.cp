--| Error
type Whole = Int & Bool & { a : Int };
(fix self: Whole. let part = ((self : Int & { a : Int }) : { a : Int }) in 1 , true , { a = 2 }).a
