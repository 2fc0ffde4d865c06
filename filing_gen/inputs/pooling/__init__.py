"""Several states as one: which states share a filing's data, and their tables added up."""
