--> [1; 2; 1]
first (r: {b: Int} & {a: Int}) = r.a;
all : [{b: Int} & {a: Int}] = [{a = 1; b = 2}] : [{a: Int} & {b: Int}];
[first {a = 1; b = 2}; (all !! 0).b; (first : {a: Int} & {b: Int} -> Int) {a = 1; b = 2}]
