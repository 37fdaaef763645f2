--> [1; 0; 0; 2; 3; 0]
-- A default pattern leaves alone what any other operand of the body's merge gives, before or after it.
type Sig<E> = { A : E; B : Int -> E; C : forall T. T -> E };
more = { C = /\T. \(_ : T) -> trait => { n = 3 } };
o = new trait implements Sig<{ m : Int; n : Int }> =>
  { (A).m = 1; _.n = 0 } , { (B k).n = k; _.m = 0 } , let unused = 0 in more;
open o in [(A).m; (A).n; (B 2).m; (B 2).n; (C @Bool true).n; (C @Bool true).m]
