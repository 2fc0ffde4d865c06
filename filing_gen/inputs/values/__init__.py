"""Numbers, dates and periods as people write them, and what each kind of number may be."""
