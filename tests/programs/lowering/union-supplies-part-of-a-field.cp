--> { l = (2 , true) }
u : {l: Int; a: String} | {l: Int; b: String} = {l = 2; b = "b"};
(u , {l = true}) : {l: Int & Bool}
