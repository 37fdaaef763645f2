--> "pPBpPB"
log = ref "";
say (s: String) = log := !log ++ s;
t = trait inherits (say "p" >> trait => say "P" >> {a = 1}) => say "B" >> {b = 2};
first = new t;
second = new t;
!log
