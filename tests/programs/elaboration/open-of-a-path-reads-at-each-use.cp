--> [0; 5]
first (rows: [{x: Int}]) = open rows !! 0 in if #rows == 0 then 0 else x;
[first []; first [{x = 5}]]
