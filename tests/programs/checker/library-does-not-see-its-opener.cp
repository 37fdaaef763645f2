--| Error at 1
-- A library is checked on its own, so the fault is in its first line.
base = 1;
open needy;
doubled
