--> 3
-- A `Top` operand does not stop traits from merging as traits.
a = trait => { x = 1 };
b = trait [self : { x : Int }] => { y = self.x + 2 };
(new ({} , a , {} , b , {}) \ x , a).y
