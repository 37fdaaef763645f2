--> ({ rows = [[1; 2]; []] } , [{ a = [true] }])
-- flags: --eval need
{rows = [[1; 1 + 1]; []]} , [{a = [1 < 2]}]
