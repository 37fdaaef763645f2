--> [6; 15; 123456]
log = ref 0;
note (n: Int) : Int = (log := !log * 10 + n) >> n;
let add (a: Int) (b: Int) (c: Int) = a + b + c in
let full = add (note 1) (note 2) (note 3) in
let partial = add (note 4) (note 5) in
[full; partial (note 6); !log]
