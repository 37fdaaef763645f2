--> ((1 , true) , "z")
open {a = 1; b = "z"; a = true} in a , b
