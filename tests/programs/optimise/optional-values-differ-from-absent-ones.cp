--> [1; 2; 3; 4; 5; 6; 7]
type Flag = () | { flag : Bool };
type Count = () | { count : Int };
type Maybe = { inner : Count } | ();
flag (f: Flag) = switch f as x case () => 1 case { flag : Bool } => if x.flag then 0 else 2;
count (c: Count) = switch c as x case () => 3 case { count : Int } => x.count + 4;
maybe (m: Maybe) = switch m as x case () => 5 case { inner : Count } => count x.inner + 3;
hidden A (x: A) = !(ref x);
[ flag (hidden @Flag ()); flag (hidden @Flag { flag = false });
  count (hidden @Count ()); count (hidden @Count { count = 0 });
  maybe (hidden @Maybe ()); maybe (hidden @Maybe { inner = () }); maybe (hidden @Maybe { inner = { count = 0 } }) ]
