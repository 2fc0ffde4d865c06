"""An insurer's tables, drawn from its premium and loss extracts.

`headings` finds what each column is for, and `summing` adds up an extract once for all states and coverages. `drawing`
makes one coverage's experience, triangles and trend data from those sums.
"""
