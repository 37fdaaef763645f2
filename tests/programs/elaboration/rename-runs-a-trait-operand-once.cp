--> "p 2"
log = ref "";
pick (n: Int) = log := !log ++ "p" >> trait => {a = n};
t = (pick 1) [a <- b];
sum = (new t).b + (new t).b;
!log ++ " " ++ toString sum
