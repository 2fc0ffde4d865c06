"""The steps that lines are composed of. Each owns its settings, tables, checks, calculation and pages."""
