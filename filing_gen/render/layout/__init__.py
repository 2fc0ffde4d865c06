"""Fitting tables and charts to the page, for every edition that draws them."""
