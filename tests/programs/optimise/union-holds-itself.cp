--> 32
type Nest = fix N. { deeper : N } | { leaf : Int } | ();
wrap (n: Int) (inner: Nest) : Nest = if n == 0 then inner else wrap (n - 1) (fold @Nest { deeper = inner });
depth (nest: Nest) : Int = switch unfold @Nest nest as x
  case { deeper : Nest } => 10 + depth x.deeper
  case { leaf : Int } => x.leaf
  case () => 0;
depth (wrap 2 (fold @Nest { leaf = 2 })) + depth (wrap 1 (fold @Nest ()))
