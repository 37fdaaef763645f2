--| Error at 2
r = {a = {b = undefined}};
s = r : {a: {b: Int}};
1
