--> [1; 2; 2]
interface Box A { serial : Int; item : A };
made = ref 0;
empty A = fold @(Box A) { serial = (made := !made + 1) >> !made; item = undefined };
serials (n: Int) : [Int] = if n == 0 then [] else [(empty @Int).serial] ++ serials (n - 1);
serials 2 ++ [!made]
