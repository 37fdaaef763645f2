--> "1 2"
narrow X (r: {f: Int -> X & Int; l: X; m: Int}) = r : {f: Int -> X; l: X; m: Int};
a = narrow @Top {f (n: Int) = n; l = (); m = 1};
b = narrow @Int {f (n: Int) = n; l = 0; m = 1};
toString a.m ++ " " ++ toString (b.f 2)
