--> (((({ b = 2 } , { a = 1 }) , { c = 1 }) , { d = 2 }) , { e = 9 })
family = { C = trait => { a = 1 }; C = trait [self : { a : Int }] => { b = self.a + 1 } };
plain = { C = trait => { a = 1 }; C = trait => { b = 2 } };
renamed = new family.C [a <- c];
other = trait [self : { b : Int }] => { a = 9 };
(new plain.C \ a) , (new plain.C \\ { b : Int }) , { c = renamed.c } , { d = renamed.b } , { e = (new plain.C ,+ other).a }
