- cause: >-
    The supplied LP/CO formula relativities have three places. The circular weights and balances them unrounded.
  count: 10
  largest_error: 1
  figures: [
    local.relativity.group_02.balanced, local.relativity.group_13.weighted, local.relativity.state_unnamed_03.weighted,
    local.relativity.state_unnamed_03.balanced, local.relativity.state_unnamed_10.weighted,
    local.relativity.state_unnamed_16.weighted, local.relativity.state_unnamed_16.balanced,
    local.relativity.state_unnamed_45.balanced, local.relativity.state_unnamed_50.balanced,
    local.relativity.state_unnamed_52.balanced
  ]
- cause: >-
    The cells' experience ratios are printed to three places, and the circular solves and averages unrounded ones.
  count: 68
  largest_error: 2
  figures: [
    mc.relativity.policy_35.formula, mc.relativity.group_35.formula, mc.relativity.group_38.formula,
    mc.relativity.policy_10.group_32.relativity, mc.relativity.policy_10.group_35.relativity,
    mc.relativity.policy_10.group_36.relativity, mc.relativity.policy_10.group_37.relativity,
    mc.relativity.policy_10.group_38.balanced, mc.relativity.policy_33.group_38.relativity,
    mc.relativity.policy_33.group_38.balanced, mc.relativity.policy_34.group_30.relativity,
    mc.relativity.policy_35.group_31.relativity, mc.relativity.policy_35.group_32.relativity,
    mc.relativity.policy_36.group_30.balanced, mc.relativity.policy_36.group_33.relativity,
    mc.relativity.policy_36.group_33.balanced, mc.relativity.policy_36.group_34.balanced,
    mc.relativity.policy_36.group_38.relativity, mc.relativity.policy_37.group_33.relativity,
    mc.relativity.policy_37.group_37.relativity, mc.relativity.group_35.ratio, mc.relativity.group_37.ratio,
    olt.relativity.policy_31.formula, olt.relativity.policy_34.balanced, olt.relativity.group_04.formula,
    olt.relativity.group_10.formula, olt.relativity.group_11.formula, olt.relativity.policy_10.group_10.balanced,
    olt.relativity.policy_10.group_11.balanced, olt.relativity.policy_10.group_13.relativity,
    olt.relativity.policy_32.group_12.balanced, olt.relativity.policy_34.group_01.balanced,
    olt.relativity.policy_34.group_02.relativity, olt.relativity.policy_35.group_07.relativity,
    olt.relativity.policy_35.group_08.relativity, olt.relativity.policy_35.group_13.relativity,
    olt.relativity.policy_36.group_09.relativity, olt.relativity.policy_36.group_10.balanced,
    olt.relativity.policy_36.group_12.balanced, olt.relativity.policy_36.group_13.balanced,
    olt.relativity.group_05.ratio, olt.relativity.group_13.ratio, products.relativity.policy_34.formula,
    products.relativity.policy_37.balanced, products.relativity.group_04.weighted,
    products.relativity.group_05.balanced, products.relativity.group_06.formula,
    products.relativity.policy_10.group_05.balanced, products.relativity.policy_10.group_07.relativity,
    products.relativity.policy_34.group_03.balanced, products.relativity.policy_34.group_06.balanced,
    products.relativity.policy_37.group_05.relativity, products.relativity.policy_37.group_06.balanced,
    products.relativity.policy_36.ratio, products.relativity.group_03.ratio,
    local.relativity.own.policy_10.group_02.balanced, local.relativity.own.policy_34.group_01.relativity,
    local.relativity.own.policy_34.group_01.balanced, local.relativity.own.policy_34.group_02.relativity,
    local.relativity.own.policy_36.group_02.balanced, local.relativity.own.policy_36.group_13.balanced,
    local.relativity.own.policy_38.group_12.relativity, local.relativity.own.policy_38.group_13.relativity,
    local.relativity.own.policy_10.ratio, local.relativity.own.policy_34.ratio, local.relativity.own.group_02.ratio,
    local.relativity.own.group_11.ratio, local.relativity.group_01.ratio
  ]
- cause: >-
    The circular spreads the state's LP/CO indication by class exposures that it does not print. Each group's one
    reconstructed mix factor is fitted to its change after capping instead.
  count: 5
  largest_error: 3
  figures: [
    local.monoline.group_01.indicated, local.monoline.group_02.indicated, local.monoline.group_11.indicated,
    local.monoline.group_12.indicated, local.monoline.group_13.indicated
  ]
- cause: >-
    The exact value is a half, which the circular rounds toward zero here and away from zero elsewhere.
  count: 6
  largest_error: 1
  figures: [
    mc.territory_001.class_10036.change, olt.territory_001.class_48441.change, mc.territory_001.class_52469.change,
    mc.territory_001.class_59723.change, local.class_98152.change, products.multistate.class_53333.factor
  ]
- cause: >-
    For a Products class with no experience the circular prints a formula ratio, index and change factor of zero, but
    calculates its loss cost with an index of 1, as it prints for such an LP/CO class.
  source_error: true
  count: 12
  largest_error: 1042
  figures: [
    products.class_59775.formula_ratio, products.class_59775.index, products.multistate.class_59775.factor,
    products.class_51230.formula_ratio, products.class_51230.index, products.multistate.class_51230.factor,
    products.class_55597.formula_ratio, products.class_55597.index, products.multistate.class_55597.factor,
    products.class_55919.formula_ratio, products.class_55919.index, products.multistate.class_55919.factor
  ]
- cause: >-
    The circular's average ratio for a class group is not the average of the ratios and weights that it prints. Nothing
    else uses it.
  count: 6
  largest_error: 3
  figures: [
    products.group_03.average_ratio, products.group_04.average_ratio, products.group_05.average_ratio,
    local.group_01.average_ratio, local.group_02.average_ratio, local.group_11.average_ratio
  ]
- cause: >-
    The circular leaves the two classes that are rated with others out of this statistic. Nothing else uses it.
  count: 1
  largest_error: 49
  figures: [local.group_01.spread]
- cause: >-
    The circular gives this group −2.8%, though it lowers every one of the group's classes by 2.9% or more.
  count: 1
  largest_error: 1
  figures: [olt.group_16.capped_change]
- cause: >-
    The circular's totals of reported LP/CO losses and ALAE are not the sums of the rows above them. Nothing else uses
    them.
  source_error: true
  count: 9
  largest_error: 11071520
  figures: [
    local.losses.full.total.2016.amount, local.losses.full.total.2017.amount, local.losses.full.total.2018.amount,
    local.losses.deductible.total.2016.amount, local.losses.deductible.total.2017.amount,
    local.losses.deductible.total.2018.amount, local.losses.total.2016.amount, local.losses.total.2017.amount,
    local.losses.total.2018.amount
  ]
- cause: >-
    The circular develops LP/CO indemnity state by state and prints the average factor to three places. We multiply by
    the printed average. The experience ratios are the same.
  count: 21
  largest_error: 34911
  figures: [
    local.losses.total.2016.trended, local.losses.total.2017.trended, local.losses.total.2018.trended,
    local.losses.full.bodily_injury.indemnity.2016.trended, local.losses.full.bodily_injury.indemnity.2017.trended,
    local.losses.full.bodily_injury.indemnity.2018.trended, local.losses.full.property_damage.indemnity.2016.trended,
    local.losses.full.property_damage.indemnity.2017.trended, local.losses.full.property_damage.indemnity.2018.trended,
    local.losses.full.total.2016.trended, local.losses.full.total.2017.trended, local.losses.full.total.2018.trended,
    local.losses.deductible.bodily_injury.indemnity.2016.trended,
    local.losses.deductible.bodily_injury.indemnity.2017.trended,
    local.losses.deductible.bodily_injury.indemnity.2018.trended,
    local.losses.deductible.property_damage.indemnity.2016.trended,
    local.losses.deductible.property_damage.indemnity.2017.trended,
    local.losses.deductible.property_damage.indemnity.2018.trended, local.losses.deductible.total.2016.trended,
    local.losses.deductible.total.2017.trended, local.losses.deductible.total.2018.trended
  ]
- cause: >-
    The circular's developed ALAE is not quite its printed amount times its printed factor, most likely because it was
    rounded to dollars in cells that are not printed. The gap, at most 0.03%, carries into the trended losses.
  count: 146
  largest_error: 731
  figures: [
    mc.losses.total.2016.trended, mc.losses.total.2017.trended, olt.losses.total.2016.trended,
    olt.losses.total.2017.trended, olt.losses.total.2018.trended, products.losses.total.2016.trended,
    products.losses.total.2017.trended, products.losses.total.2018.trended,
    mc.losses.full.bodily_injury.alae.2016.amount, mc.losses.full.bodily_injury.alae.2016.trended,
    mc.losses.full.bodily_injury.alae.2017.amount, mc.losses.full.bodily_injury.alae.2017.trended,
    mc.losses.full.property_damage.alae.2016.amount, mc.losses.full.property_damage.alae.2016.trended,
    mc.losses.full.property_damage.alae.2017.amount, mc.losses.full.property_damage.alae.2017.trended,
    mc.losses.full.property_damage.alae.2018.amount, mc.losses.full.property_damage.alae.2018.trended,
    mc.losses.full.fringe.alae.2016.amount, mc.losses.full.fringe.alae.2016.trended, mc.losses.full.total.2016.trended,
    mc.losses.full.total.2017.trended, mc.losses.full.total.2018.trended,
    mc.losses.deductible.bodily_injury.alae.2018.amount, mc.losses.deductible.bodily_injury.alae.2018.trended,
    mc.losses.deductible.property_damage.alae.2016.amount, mc.losses.deductible.property_damage.alae.2016.trended,
    mc.losses.deductible.property_damage.alae.2017.amount, mc.losses.deductible.property_damage.alae.2017.trended,
    mc.losses.deductible.total.2016.trended, mc.losses.deductible.total.2017.trended,
    mc.losses.deductible.total.2018.trended, olt.losses.full.bodily_injury.alae.2016.amount,
    olt.losses.full.bodily_injury.alae.2016.trended, olt.losses.full.bodily_injury.alae.2017.amount,
    olt.losses.full.bodily_injury.alae.2017.trended, olt.losses.full.property_damage.alae.2016.amount,
    olt.losses.full.property_damage.alae.2016.trended, olt.losses.full.property_damage.alae.2017.amount,
    olt.losses.full.property_damage.alae.2017.trended, olt.losses.full.property_damage.alae.2018.amount,
    olt.losses.full.property_damage.alae.2018.trended, olt.losses.full.fringe.alae.2016.amount,
    olt.losses.full.fringe.alae.2016.trended, olt.losses.full.total.2016.trended, olt.losses.full.total.2017.trended,
    olt.losses.full.total.2018.trended, olt.losses.deductible.property_damage.alae.2016.amount,
    olt.losses.deductible.property_damage.alae.2016.trended, olt.losses.deductible.total.2016.trended,
    mc.alae.bodily_injury.state.full.2016.additional, mc.alae.bodily_injury.state.full.2016.ultimate,
    mc.alae.bodily_injury.state.full.2017.additional, mc.alae.bodily_injury.state.full.2017.ultimate,
    mc.alae.bodily_injury.state.deductible.2018.additional, mc.alae.bodily_injury.state.deductible.2018.ultimate,
    mc.alae.property_damage.state.full.2016.additional, mc.alae.property_damage.state.full.2016.ultimate,
    mc.alae.property_damage.state.full.2017.additional, mc.alae.property_damage.state.full.2017.ultimate,
    mc.alae.property_damage.state.full.2018.additional, mc.alae.property_damage.state.full.2018.ultimate,
    mc.alae.property_damage.state.deductible.2016.additional, mc.alae.property_damage.state.deductible.2016.ultimate,
    mc.alae.property_damage.state.deductible.2017.additional, mc.alae.property_damage.state.deductible.2017.ultimate,
    mc.alae.fringe.state.full.2016.additional, mc.alae.fringe.state.full.2016.ultimate,
    olt.alae.bodily_injury.state.full.2016.additional, olt.alae.bodily_injury.state.full.2016.ultimate,
    olt.alae.bodily_injury.state.full.2017.additional, olt.alae.bodily_injury.state.full.2017.ultimate,
    olt.alae.property_damage.state.full.2016.additional, olt.alae.property_damage.state.full.2016.ultimate,
    olt.alae.property_damage.state.full.2017.additional, olt.alae.property_damage.state.full.2017.ultimate,
    olt.alae.property_damage.state.full.2018.additional, olt.alae.property_damage.state.full.2018.ultimate,
    olt.alae.property_damage.state.deductible.2016.additional, olt.alae.property_damage.state.deductible.2016.ultimate,
    olt.alae.fringe.state.full.2016.additional, olt.alae.fringe.state.full.2016.ultimate,
    products.losses.full.bodily_injury.alae.2016.amount, products.losses.full.bodily_injury.alae.2016.trended,
    products.losses.full.bodily_injury.alae.2017.amount, products.losses.full.bodily_injury.alae.2017.trended,
    products.losses.full.bodily_injury.alae.2018.amount, products.losses.full.bodily_injury.alae.2018.trended,
    products.losses.full.property_damage.alae.2016.amount, products.losses.full.property_damage.alae.2016.trended,
    products.losses.full.property_damage.alae.2017.amount, products.losses.full.property_damage.alae.2017.trended,
    products.losses.full.property_damage.alae.2018.amount, products.losses.full.property_damage.alae.2018.trended,
    products.losses.full.total.2016.trended, products.losses.full.total.2017.trended,
    products.losses.full.total.2018.trended, products.losses.deductible.total.2017.trended,
    products.alae.bodily_injury.multistate.full.2016.additional,
    products.alae.bodily_injury.multistate.full.2016.before_tail,
    products.alae.bodily_injury.multistate.full.2016.ultimate,
    products.alae.bodily_injury.multistate.full.2017.additional,
    products.alae.bodily_injury.multistate.full.2017.before_tail,
    products.alae.bodily_injury.multistate.full.2017.ultimate,
    products.alae.bodily_injury.multistate.full.2018.additional,
    products.alae.bodily_injury.multistate.full.2018.before_tail,
    products.alae.bodily_injury.multistate.full.2018.ultimate,
    products.alae.property_damage.multistate.full.2016.additional,
    products.alae.property_damage.multistate.full.2016.before_tail,
    products.alae.property_damage.multistate.full.2016.ultimate,
    products.alae.property_damage.multistate.full.2017.additional,
    products.alae.property_damage.multistate.full.2017.before_tail,
    products.alae.property_damage.multistate.full.2017.ultimate,
    products.alae.property_damage.multistate.full.2018.additional,
    products.alae.property_damage.multistate.full.2018.before_tail,
    products.alae.property_damage.multistate.full.2018.ultimate,
    completed_ops.alae.bodily_injury.state.full.2016.ultimate,
    completed_ops.alae.bodily_injury.state.full.2017.ultimate,
    completed_ops.alae.bodily_injury.state.full.2018.ultimate,
    completed_ops.alae.property_damage.state.full.2016.additional,
    completed_ops.alae.property_damage.state.full.2016.before_tail,
    completed_ops.alae.property_damage.state.full.2016.ultimate,
    completed_ops.alae.property_damage.state.full.2017.additional,
    completed_ops.alae.property_damage.state.full.2017.before_tail,
    completed_ops.alae.property_damage.state.full.2017.ultimate,
    completed_ops.alae.property_damage.state.full.2018.additional,
    completed_ops.alae.property_damage.state.full.2018.before_tail,
    completed_ops.alae.property_damage.state.full.2018.ultimate,
    local_products.alae.bodily_injury.multistate.full.2016.additional,
    local_products.alae.bodily_injury.multistate.full.2016.before_tail,
    local_products.alae.bodily_injury.multistate.full.2016.ultimate,
    local_products.alae.bodily_injury.multistate.full.2017.additional,
    local_products.alae.bodily_injury.multistate.full.2017.before_tail,
    local_products.alae.bodily_injury.multistate.full.2017.ultimate,
    local_products.alae.bodily_injury.multistate.full.2018.additional,
    local_products.alae.bodily_injury.multistate.full.2018.before_tail,
    local_products.alae.bodily_injury.multistate.full.2018.ultimate,
    local_products.alae.property_damage.multistate.full.2016.additional,
    local_products.alae.property_damage.multistate.full.2016.before_tail,
    local_products.alae.property_damage.multistate.full.2016.ultimate,
    local_products.alae.property_damage.multistate.full.2017.additional,
    local_products.alae.property_damage.multistate.full.2017.before_tail,
    local_products.alae.property_damage.multistate.full.2017.ultimate,
    local_products.alae.property_damage.multistate.full.2018.additional,
    local_products.alae.property_damage.multistate.full.2018.before_tail,
    local_products.alae.property_damage.multistate.full.2018.ultimate
  ]
- cause: >-
    The ALAE rounding above moves this ratio from 1.147499 to 1.147507, across the half. The weighted ratio is the same.
  count: 1
  largest_error: 1
  figures: [products.indication.2016.ratio]
- cause: >-
    The circular divides price indices that have more places than it prints.
  count: 4
  largest_error: 1
  figures: [
    olt.exposure_trend.other_non_durables.2016.annual, olt.exposure_trend.furniture.2016.change,
    olt.exposure_trend.other_non_durables.2016.change, olt.exposure_trend.government.2016.change
  ]
- cause: >-
    The circular's developed occurrences appear to keep fractions that it does not print.
  count: 2
  largest_error: 1
  figures: [products.frequency.2009_12.actual, products.frequency.2011_12.actual]
- cause: >-
    The circular ranks Montana 18th for Local Products. It and the state before it both print a balanced relativity of
    1.025, and the three-place relativities that we start from put them in the other order.
  count: 1
  largest_error: 1
  figures: [local.state_rank]
