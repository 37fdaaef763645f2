--| Error at 4
-- Two libraries that define one name clash at the second `open`.
open rates;
open prices;
rate
