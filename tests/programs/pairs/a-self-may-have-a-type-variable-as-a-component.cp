--> [3; 12; 7]
tie X (f: X -> X) = fix self: X. f self;
wrap Y (f: {l: Y} -> Y) = (tie @{l: Y} (\(r: {l: Y}) -> (new trait => {l = f r}))).l;
pair = tie @({a: Int} & {b: Int}) (\(s: {a: Int} & {b: Int}) -> new trait => {a = 1; b = s.a + 2});
triple = tie @(Int -> Int) (\(g: Int -> Int) -> \(n: Int) -> if n == 0 then 0 else 3 + g (n - 1));
[pair.b; triple 4; wrap @Int (\(r: {l: Int}) -> 7)]
