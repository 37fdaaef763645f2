--> [1; 3; 12]
type State = { count : Int; rest : Int };
seen = ref (\(_: ()) -> 0);
run (n: Int) (s: State) : State =
  if n == 0 then s
  else (seen := \(_: ()) -> s.count) >> run (n - 1) (if n == 1 then { count = s.count * 4; rest = 0 } else { s with count = s.count + 1 });
start : State = new trait => { count = 1; rest = 1 / 0 };
let last = run 3 start in [(run 0 start).count; (!seen) (); last.count]
