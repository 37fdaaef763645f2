--> [0; 1]
runs = ref 0;
force X (n: Int) (x: X) : Int =
  if n > 0 then force @{a: X} (n - 1) {a = x}
  else let held = (new trait => {l = (runs := !runs + 1) >> x}).l in !runs;
[force @{a: Top} 1 {a = 1}; force @Int 2 1]
