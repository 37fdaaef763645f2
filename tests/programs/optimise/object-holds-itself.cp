--> 9
interface Node { size : Int; me : Node };
node (n: Int) : Node = fix self: Node. fold @Node { size = n; me = self };
walk (steps: Int) (at: Node) : Int = if steps == 0 then at.size else walk (steps - 1) at.me;
walk 3 (node 4) + walk 2 (node 5)
