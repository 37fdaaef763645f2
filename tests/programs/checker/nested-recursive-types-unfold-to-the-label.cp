--> [1; 1; 1; 2]
type Nest = fix X. fix Y. { n : Int; outer : X };
nest : Nest = new trait implements Nest => { n = 1; outer = nest };
-- The search for a label ends although this type is a component of its own unfolding.
type Loop = fix X. X & (fix Y. { n : Int });
loop = fold @Loop (undefined : Loop & (fix Y. { n : Int }));
size (l : Loop) = l.n;
[nest.n; nest.outer.outer.n; open nest in n; 2]
