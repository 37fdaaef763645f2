--> "1000 501"
-- The default runs between the two parameters, in every call that leaves it out.
defaults = ref 0;
one (u: ()) = defaults := !defaults + 1 >> 1;
count {total: Int; step = one ()} (n: Int) : Int =
  if n == 0 then total
  else if n % 2 == 0 then count {total = total + step; step = 1} (n - 1)
  else count {total = total + step} (n - 1);
toString (count {total = 0} 1000) ++ " " ++ toString (!defaults)
