--> ((true , { b = "s" }) , 4)
-- A difference waits for the alias's arguments, and a partial application passes sorts and arguments on.
type Less A B = A \ B;
type Plain = Less (Int & Bool);
type Sig<E> X = { Lit : X -> E; Neg : E -> E };
type Same = Sig;
type NoNeg<E> = Same<E> Int \ { Neg : E -> E };
lit = new trait implements NoNeg<{ n : Int }> => { (Lit k).n = k };
((1 , true) : Plain Int) , ({ a = 1; b = "s" } : Less { a : Int; b : String } { a : Bot }) , (new lit.Lit 4).n
