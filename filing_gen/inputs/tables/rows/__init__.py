"""Which rows of a table count: not those of other states, nor totals, and not twice over."""
