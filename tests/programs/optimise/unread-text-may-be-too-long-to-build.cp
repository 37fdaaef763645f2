--> 1099511627776.0
type Text = { text : String; size : Double };
twice (t: Text) = new trait => { text = t.text ++ t.text; size = t.size + t.size };
grow (n: Int) (t: Text) : Text = if n == 0 then t else grow (n - 1) (twice t);
let huge = grow 40 { text = "x"; size = 1.0 } in if huge.size < 0.0 && huge.text == "" then 0.0 else huge.size
