--> [100000; 100000; 100000]
depth (n: Int) : Int = if n == 0 then 0 else 1 + depth (n - 1);

-- Each level goes through a method, an upcast and a merge.
type Counter = { count : Int -> { total : Int } };
counter = new trait [self: Counter] => {
  count (n: Int) = { total = if n == 0 then 0 else 1 + (self.count (n - 1)).total; last = n }
};

-- Each level goes through a type application and a function argument.
apply A (f: A -> A) (x: A) = f x;
indirect (n: Int) : Int = if n == 0 then 0 else 1 + apply @Int indirect (n - 1);

[depth 100000; (counter.count 100000).total; indirect 100000]
