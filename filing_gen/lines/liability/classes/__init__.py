"""General liability below the subline: relativities, class groups, class loss costs and the manual pages."""
