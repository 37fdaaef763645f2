--> [-1; 12; 6]
share (n: Int) = new trait => { each = 12 / n; people = n };
all (n: Int) : [{ each : Int; people : Int }] = if n == 3 then [] else [share n] ++ all (n + 1);
shares = all 0;
show (i: Int) = let s = shares !! i in if s.people == 0 then -1 else s.each;
[show 0; show 1; show 2]
