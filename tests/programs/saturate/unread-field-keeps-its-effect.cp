--> 1232
log = ref 0;
note (n: Int) : Int = (log := !log * 10 + n) >> n;
let kept = { a = note 1; b = note 2; c = note 3 }.b in !log * 10 + kept
