--> ({ a = 300000 } , { b = true })
count (n: Int) (r: {a: Int} & {b: Bool}) : {a: Int} & {b: Bool} =
  if n == 0 then ({b = r.b} , {a = r.a})
  else (count (n - 1) ({b = r.b} , {a = r.a + 1}) : {b: Bool} & {a: Int});
count 300000 {a = 0; b = true}
