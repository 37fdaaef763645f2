--> 42
tie X (step: X -> X) = fix self: X. step self;
o = tie @(Int & {later: () -> Int}) (\(self: Int & {later: () -> Int}) ->
  let copy = self , true in 41 , {later (u: ()) = copy + 1});
o.later ()
