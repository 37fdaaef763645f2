--> 1
type Whole = Int & { a : Int };
narrow (r: { me : Whole }) = (r : { me : Int });
(fix self: Whole. let held = narrow (fix inner: { me : Whole }. { me = self }) in 1 , { a = held.me }).a
