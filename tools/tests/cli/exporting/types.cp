-- A definition for each way of crossing. consumer.mjs uses them.
answer = 42;
primes = [2; 3; 5];
add (x: Int) (y: Int) = x + y;
fib (n: Int) : Int = if n < 2 then n else fib (n - 1) + fib (n - 2);
describe (half: Double) (word: String) (yes: Bool) = toString (half * 2.0) ++ word ++ toString yes;
flip (points: [{x: Int; y: Int}]) = let p = points !! 0 in [{x = p.y; y = p.x}] ++ points;
greet {name: String; word = "Hello"} = word ++ ", " ++ name;
joined = {size = {w = 1}} , {size = {h = 2}; nothing = {}};
both = (\(n: Int) -> {up = n + 1}) , (\(n: Int) -> {down = n - 1});
fold2 (f: Int -> Int -> Int) (a: Int) (b: Int) = let g = f a in g b + g a;
lend (use: (Int -> Int) -> Int) = use (\(n: Int) -> n * 2);
ask (object: {get: () -> Int; valueOf?: Int}) = object.get ();
notify (hear: String -> ()) = hear "hi";
kind (v: Int | Double | [Int] | ()) =
  switch v case Int => "int" case Double => "double" case [Int] => "array" case () => "none";
shape (s: {radius: Int} | {side: Int}) = s;
ignore (anything: Top) = {kept = 1};

count = ref 0;
next (_: ()) = count := !count + 1 >> !count;
first = next ();
counter (start: Int) = let n = ref start in {step (by: Int) = n := !n + by >> !n};
object = new trait [self: {half: Int}] => { whole = self.half * 2; half = 21; plus (n: Int) = self.half + n };

divisor = ref 0;
ratio = let fragile = new trait => { ratio = 12 / !divisor } in \(_: ()) -> fragile.ratio;
mend (n: Int) = divisor := n;
endless (n: Int) : Int = 1 + endless n;

delete = 1;
x' = 2;
program = 3;
show (class: Int) = {constructor = class};

next () * 100
