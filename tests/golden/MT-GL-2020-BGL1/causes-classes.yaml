- figures: ["local.relativity.state_*", "local.relativity.group_??.weighted", "local.relativity.group_??.balanced"]
  cause: The supplied LP/CO formula relativities have three places. The circular weights and balances them unrounded.
- figures: ["*.relativity.*"]
  cause: The cells' experience ratios are printed to three places, and the circular solves and averages unrounded ones.
- figures: ["local.monoline.group_*.indicated"]
  cause: The circular spreads the state's LP/CO indication by class exposures that it does not print. Each group's one
    reconstructed mix factor is fitted to its change after capping instead.
- figures:
    - mc.territory_001.class_10036.change
    - mc.territory_001.class_52469.change
    - mc.territory_001.class_59723.change
    - olt.territory_001.class_48441.change
    - local.class_98152.change
    - products.multistate.class_53333.factor
  cause: The exact value is a half, which the circular rounds toward zero here and away from zero elsewhere.
- figures:
    - products*.class_51230.*
    - products*.class_55597.*
    - products*.class_55919.*
    - products*.class_59775.*
  cause: For a Products class with no experience the circular prints a formula ratio, index and change factor of zero,
    but calculates its loss cost with an index of 1, as it prints for such an LP/CO class.
  source_error: true
- figures: ["*.group_??.average_ratio"]
  cause: The circular's average ratio for a class group is not the average of the ratios and weights that it prints.
    Nothing else uses it.
- figures: [local.group_01.spread]
  cause: The circular leaves the two classes that are rated with others out of this statistic. Nothing else uses it.
- figures: [olt.group_16.capped_change]
  cause: The circular gives this group −2.8%, though it lowers every one of the group's classes by 2.9% or more.
