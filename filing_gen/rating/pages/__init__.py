"""A manual on paper: its order of calculation, its rules and tables, and the worksheets of examples."""
