--> "d 5"
-- Passing an object reads its optional fields at the call, and the required ones where they are used.
log = ref "";
say (s: String) = log := !log ++ s >> 4;
f {used: Int; unused: Int; extra = say "d"} = used + extra;
result = f (new trait => {used = 1; unused = say "u"});
!log ++ " " ++ toString result
