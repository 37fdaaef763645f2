--> 3
-- The parameter of Twice is E-in, which has `size`, and its result is a trait.
type Sig<E> = { One : (E & Bool) \ Bool; Twice : (E & Bool) \ Bool -> E };
sized = trait implements Sig<{ size : Int }> => { (One).size = 1; (Twice e).size = 2 * e.size };
next = trait implements Sig<{ size : Int } => { next : Int }> => { (One).next = 2; (Twice e).next = e.size + 2 };
open new sized , next in (Twice One).next
