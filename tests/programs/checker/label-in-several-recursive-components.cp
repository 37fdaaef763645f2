--> "1 s true"
-- A projection and an `open` unfold every `fix` component that has the label; `!=` compares references.
interface A { v : Int };
interface B { v : String };
both (_ : ()) = fold @A { v = 1 } , fold @B { v = "s" };
toString ((both ()).v : Int) ++ " " ++ (open both () in v) ++ " " ++ toString (ref 1 != (ref 1 , 2))
