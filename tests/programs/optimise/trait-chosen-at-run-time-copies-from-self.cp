--> 5
type Both = { a : Int; b : Int };
plain = trait [self: Both] => { a = 1; b = self.a };
copying = trait [self: Both] => { a = 5 } , (self : { a : Int }) [a <- b];
(new ([copying; plain] !! !(ref 0))).b
