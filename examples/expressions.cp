--> "((1 + 2) * 14) = 42"
-- The expression problem: a language gains an operation and a form, and no earlier line changes.

type AddSig<Exp> = { Lit : Int -> Exp; Add : Exp -> Exp -> Exp };

type Eval = { eval : Int };
evalAdd = trait implements AddSig<Eval> => {
  (Lit n).eval = n;
  (Add a b).eval = a.eval + b.eval;
};

-- A new operation.
type Print = { print : String };
printAdd = trait implements AddSig<Print> => {
  (Lit n).print = toString n;
  (Add a b).print = "(" ++ a.print ++ " + " ++ b.print ++ ")";
};

-- A new form, with both operations.
type MulSig<Exp> = { Mul : Exp -> Exp -> Exp };
mul = trait implements MulSig<Eval & Print> => {
  (Mul a b).eval = a.eval * b.eval;
  (Mul a b).print = "(" ++ a.print ++ " * " ++ b.print ++ ")";
};

-- A term that does not know how it will be interpreted.
term Exp = trait [self : AddSig<Exp> & MulSig<Exp>] => {
  root = open self in Mul (Add (Lit 1) (Lit 2)) (Lit 14);
};

-- Merging the traits merges their constructors, so every node has both methods.
e = (new term @(Eval & Print) , evalAdd , printAdd , mul).root;
e.print ++ " = " ++ toString e.eval
