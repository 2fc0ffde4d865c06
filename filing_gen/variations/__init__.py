"""A filing under other assumptions: cases, a ranking of the assumptions, a solved value, and their exhibit."""
