"""Pages as HTML. Needs no PDF engine."""
