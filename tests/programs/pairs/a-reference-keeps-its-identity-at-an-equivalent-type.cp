--> (true , 5)
r = ref ({a = 1} , {b = 2});
s : Ref ({b: Int} & {a: Int}) = r;
(s := ({b = 5} , {a = 4})) >> (r == s , (!r).b)
