--| Error at 4
-- flags: --eval need
r = ref 0;
(r := 1 / 0) >> 1
