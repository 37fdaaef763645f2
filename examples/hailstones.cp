--| Pass
-- An article that computes its own numbers and charts. Change `start`, and the prose follows.
--   fiplus run examples/hailstones.cp --raw > hailstones.html
open charts;

start = 27;

flight (n : Int) : [Int] = if n == 1 then [1] else [n] ++ flight (if n % 2 == 0 then n / 2 else 3 * n + 1);
steps (n : Int) = #(flight n) - 1;
stepsUpTo (n : Int) : [Int] = if n == 0 then [] else stepsUpTo (n - 1) ++ [steps n];

article Doc = trait [self : MarkupSig<Doc> & ChartSig<Doc>] => {
  body = open self in `\Page("The flight of " ++ toString start)[
    \Para[Take a number. If it is even, halve it; if it is odd, triple it and add one. Repeat, and it is tossed
      up and down like a hailstone in a cloud, until it falls to 1. The number \(start) climbs to
      \Bold[\(largest (flight start))] and lands after \Bold[\(steps start) steps].]
    \Curve(flight start)[The height of \(start) after each step]
    \Para[Its neighbours give no warning: \(start - 1) is down in \(steps (start - 1)) steps, and \(start + 1) in
      \(steps (start + 1)). Does every number land? That is the
      \Link("https://en.wikipedia.org/wiki/Collatz_conjecture")[Collatz conjecture], and nobody knows.]
    \Bars(stepsUpTo 40)[The steps that each number up to 40 takes to land]
  ]`;
};

(new article @Html , html , charts).body.html
