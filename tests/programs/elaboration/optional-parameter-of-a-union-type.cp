--> ["0"; "7"; "true"]
f {x = (0 : Int | Bool)} = switch x as y case Int => toString y case Bool => toString y;
[f {}; f {x = 7}; f {x = true}]
