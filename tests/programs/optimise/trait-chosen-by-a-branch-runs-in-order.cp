--> [11; 22; 124134]
log = ref 0;
note (n: Int) = (log := !log * 10 + n) >> n;
type Both = { a : Int; b : Int };
part (a: Int) = trait [self: Both] => { a = a; b = self.a * 11 };
pick (c: Bool) = if note 1 > 0 && c then part (note 2 - 1) else part (note 3 - 1);
make (c: Bool) = new pick c , (let n = note 4 in trait => { n = n });
[(make true).b; (make false).b; !log]
