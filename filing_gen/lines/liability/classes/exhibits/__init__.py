"""The pages for relativities, class groups, classes and the manual."""
