--> "abc|ABC|ABC"
-- The operands run at the merge, and the bodies at each `new`, however the merge is grouped.
log = ref "";
say (s: String) = log := !log ++ s;
t = (say "a" >> trait => say "A" >> {a = 1})
  , ((say "b" >> trait => say "B" >> {b = 2}) , (say "c" >> trait => say "C" >> {c = 3}));
first = say "|" >> new t;
second = say "|" >> new t;
!log
