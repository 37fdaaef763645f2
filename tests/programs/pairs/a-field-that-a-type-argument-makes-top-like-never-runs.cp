--> [0; 1]
runs = ref 0;
force X (x: X) = let held = (new trait => {l = (runs := !runs + 1) >> x}).l in !runs;
[force @{a: Top} {a = 1}; force @Int 1]
