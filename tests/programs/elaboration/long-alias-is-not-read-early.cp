--> [0; 7]
-- A path too long to copy is still read only where it is used.
at (a: [Int]) (i: Int) =
  let x = a !! (i + i + i + i + i + i + i + i - i - i - i - i - i - i - i) in
  if i < #a then x else 0;
[at [7] 3; at [7] 0]
