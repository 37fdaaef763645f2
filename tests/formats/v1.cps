--> (8, "odd")
cps 1
type $tyzkx = exists b. {b, (b, Int -> <>, Exn -> <>) -> <>};
printed {Int, String};

fun uncaught(%1: Exn) {
  let %2 = #site();
  fail uncaught %2
}
let odd = #newTag[String]();
fun twice[a](f: (a, a -> <>, Exn -> <>) -> <>, x: a, return: a -> <>, raise: Exn -> <>) {
  fun k(%3: a) { f(%3, return, raise) }
  f(x, k, raise)
}
let %4 = #newRef(1);
let step = #deref(%4);
fun %5(n: Int, return#2: Int -> <>, raise#2: Exn -> <>) {
  let %6 = #add(n, step);
  return#2(%6)
}
let %7 = #tuple(1, %5);
let %8 = #pack[Int, $tyzkx](%7);
unpack [t] counter = %8;
let %9 = #array[Int](1, 2);
let %10 = #inject[1, <Double | Array Int>](%9);
join j(size: Int) {
  fun %11(n#2: Int, return#3: Int -> <>, raise#3: Exn -> <>) {
    let %12 = #multiply(n#2, size);
    return#3(%12)
  }
  let %13 = #select[1](counter);
  let %14 = #select[0](counter);
  fun k#2(%15: Int) {
    fun k#3(%16: Int) {
      join j#2(%17: String) {
        let %18 = #tuple(%16, %17);
        halt %18
      }
      join h(e: Exn) {
        if e is odd (s) { jump j#2(s) } else { uncaught(e) }
      }
      let %19 = #equal(size, 2);
      if %19 {
        let %20 = #exception(odd, "odd");
        jump h(%20)
      } else { jump j#2("even") }
    }
    twice[Int](%11, %15, k#3, uncaught)
  }
  %13(%14, k#2, uncaught)
}
case %10 {
  (d) {
    let %21 = #site();
    fail undefined %21
  }
  (a) {
    let %22 = #length(a);
    jump j(%22)
  }
}
