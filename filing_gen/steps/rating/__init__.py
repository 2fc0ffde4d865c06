"""A filing's rating manuals: the current one, the proposed one, and the final one that the filing makes of that."""
