"""A filing under other inputs: the Variation, and the what-if cases, ranking, solved value and exhibit built on it."""
