--> { labelled = 3 }
open trees;
tree = trait [self: TreeSig<Sized>] => { root = open self in Fork (Leaf 2) (Leaf 4) };
label @Int (new sizes , tree).root.size
