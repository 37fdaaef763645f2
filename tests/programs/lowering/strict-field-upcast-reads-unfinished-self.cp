--| Error at 3
-- A strict field is upcast at once, and an upcast to `Int` reads self.
(fix r: {a: Int} & Int. let s = ({b = r} : {b: Int}) in {a = 1} , 2).a
