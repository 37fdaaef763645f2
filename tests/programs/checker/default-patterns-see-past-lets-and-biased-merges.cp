--> [1; 0; 0; 2; 1; 0; 5; 7]
-- Each operand has a default pattern of its own, and gives a method that the other's must leave alone.
type Sig<E> = { A : E; B : E };
type Both = { m : Int; n : Int };
o = new trait implements Sig<Both> =>
  (let one = 1 in { (A).m = one; _.n = 0 }) , (open { two = 2 } in { (B).n = two; _.m = 0 });
p = new trait implements Sig<Both> => { _.m = 0 } +, { _.n = 7 } +, { (A).m = 1 } +, { (A).n = 5 };
(open o in [(A).m; (A).n; (B).m; (B).n]) ++ (open p in [(A).m; (B).m; (A).n; (B).n])
