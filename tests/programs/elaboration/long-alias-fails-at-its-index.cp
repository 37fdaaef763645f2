--| Error at 4
a = [1];
i = 1;
let x = a !! (i + i + i + i + i + i + i + i - i - i - i - i - i - i - i) in
let y = x in
y + 1
