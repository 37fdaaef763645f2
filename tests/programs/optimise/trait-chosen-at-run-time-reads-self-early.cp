--| Error
type Both = { a : Int; b : Int };
patient = trait [self: Both] => { a = 1; b = self.a };
hasty = trait [self: Both] => let a = self.a + 1 in { a = 1; b = a };
(new ([hasty; patient] !! !(ref 0))).b
