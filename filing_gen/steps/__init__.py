"""The steps that a line is composed of, a package each, from development and trend to the indication.

A step is a few plain functions. Each takes a scope, names its figures below it, makes its own checks and returns a
frozen result, from which the package's other functions make tables and pages. `settings.ReviewSettings` holds what a
line with experience to review asks of its user, and `conventions.adapt` fits a step to a line's ids and rounding.
`vehicles` is the composition that the two auto lines share.
"""
