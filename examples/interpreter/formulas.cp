--> "((x * x) + -2.0)"
-- Formulas in x, for TypeScript to build and interpret: see main.mts.

type Sums<F> = { X : F; Num : Double -> F; Add : F -> F -> F };
type Products<F> = { Mul : F -> F -> F };

-- Three interpretations, written apart.
type Value = { at : Double -> Double };
value = trait implements Sums<Value> & Products<Value> => {
  (X).at x = x;
  (Num n).at _ = n;
  (Add a b).at x = a.at x + b.at x;
  (Mul a b).at x = a.at x * b.at x;
};

type Text = { text : String };
text = trait implements Sums<Text> & Products<Text> => {
  (X).text = "x";
  (Num n).text = toString n;
  (Add a b).text = "(" ++ a.text ++ " + " ++ b.text ++ ")";
  (Mul a b).text = "(" ++ a.text ++ " * " ++ b.text ++ ")";
};

-- The product rule needs values too, and says so, but not where they come from.
type Slope = { slope : Double -> Double };
slope = trait implements Sums<Value => Slope> & Products<Value => Slope> => {
  (X).slope _ = 1.0;
  (Num n).slope _ = 0.0;
  (Add a b).slope x = a.slope x + b.slope x;
  (Mul a b).slope x = a.slope x * b.at x + a.at x * b.slope x;
};

type Formula = Value & Text & Slope;
language = new value , text , slope;

-- What TypeScript imports.
x = new language.X;
num (n : Double) = new language.Num n;
add (a : Formula) (b : Formula) = new language.Add a b;
mul (a : Formula) (b : Formula) = new language.Mul a b;

-- Newton's method.
solve (f : Value & Slope) { from : Double; steps = 20 } =
  letrec improve (guess : Double) (left : Int) : Double =
    if left <= 0 then guess else improve (guess - f.at guess / f.slope guess) (left - 1)
  in improve from steps;

(add (mul x x) (num (-2.0))).text
