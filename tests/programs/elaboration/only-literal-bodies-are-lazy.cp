--> "sxu"
-- Laziness passes through biased merges, but not through `>>`, exclusion or update.
log = ref "";
say (s: String) = log := !log ++ s >> 0;
biased = new trait => {a = say "a"} +, {a = say "b"; c = say "c"} ,+ {d = say "d"};
sequenced = new trait => () >> {a = say "s"};
excluded = new trait => {a = say "x"; b = 1} \ b;
updated = new trait => {{a = 1} with a = say "u"};
!log
