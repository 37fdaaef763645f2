--> 5
type Wide = fix S. {n: Int; extra: Bool; next: forall X. X -> {item: X; rest: S}};
type Narrow = fix S. {n: Int; next: forall X. X -> {rest: S}};
from (k: Int) : Wide =
  fold @Wide {n = k; extra = true; next = /\X. \(x: X) -> {item = x; rest = from (k + 1)}};
narrow = from 3 : Narrow;
((narrow.next @Top ()).rest.next @(Int & Bool) (1 , true)).rest.n
