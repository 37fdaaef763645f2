--> 8
-- The variable sees part of the value, and a base component of it is not read until it is used.
o = fix me : Int & { half : Int }. { half = me / 2; whole = me.half * 2 } , 8;
o.whole
