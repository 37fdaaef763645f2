--> 2
o = new trait => {a = {b = undefined}; c = 2};
(o : {a: {b: Int}; c: Int}).c
