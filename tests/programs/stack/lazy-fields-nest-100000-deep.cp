--> 100000
type Link = { length : Int };
link (rest: Link) : Link = new trait => { length = rest.length + 1 };
chain (n: Int) (rest: Link) : Link = if n == 0 then rest else chain (n - 1) (link rest);
(chain 100000 { length = 0 }).length
