--> 5
-- flags: --eval need
interface Stream { head: Int; tail: Stream };
cons (h: Int) (t: Stream) = fold @Stream {head = h; tail = t};
from (n: Int) : Stream = cons n (from (n + 1));
(from 3).tail.tail.head
