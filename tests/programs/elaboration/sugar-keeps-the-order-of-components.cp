--> (({ a = 9 } , { b = 2 }) , { c = 3 })
-- The update builds `a` last, but the result prints by its static type.
let r = {a = 1; b = 2; c = 3} in let s = r in open s in {s with a = c * c}
