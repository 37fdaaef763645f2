--> "mm 4 0"
log = ref "";
make (n: Int) = log := !log ++ "m" >> {a = n; b = n + 1};
used = open make 1 in a + b + a;
unused = open make 1 in 0;
!log ++ " " ++ toString used ++ " " ++ toString unused
