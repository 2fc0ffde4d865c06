- cause: >-
    A cell's weighted ratio is calculated from its experience ratio as printed, to three decimals, and from one
    reconstructed constant for its group. The circular used the unrounded losses and the true constant.
  count: 15
  largest_error: 4
  figures: [
    group_1.cells.policy_36.group_13.weighted, group_1.cells.policy_36.group_13.relativity,
    group_1.cells.total.group_09.weighted, group_1.cells.total.group_18.weighted,
    special.cells.policy_10.category_03.weighted, special.cells.policy_10.category_05.weighted,
    special.cells.policy_10.category_05.relativity, special.cells.policy_10.category_06.weighted,
    special.cells.policy_10.category_06.relativity, special.cells.policy_10.category_07.weighted,
    special.cells.policy_10.category_07.relativity, special.cells.policy_36.category_08.weighted,
    special.cells.policy_36.category_08.relativity, special.cells.policy_38.category_04.weighted,
    special.cells.policy_38.category_04.relativity
  ]
- cause: >-
    The least-squares fit starts from cells that are known to three decimals only.
  count: 7
  largest_error: 1
  figures: [
    group_1.relativity.policy_35.formula, group_1.relativity.group_06.formula, group_1.relativity.group_07.formula,
    group_1.relativity.group_11.formula, group_1.relativity.group_18.formula, special.relativity.policy_38.formula,
    special.relativity.category_03.formula
  ]
- cause: >-
    The balanced relativity of restaurants and bars comes to 1.0104999, a hair under the half. The last digits of the
    least-squares relativities tip it, and its change follows.
  count: 3
  largest_error: 1
  figures: [group_1.group_03.indicated, group_1.group_03.capped, group_1.relativity.group_03.balanced]
- cause: >-
    The circular divides by yearly index averages that have more decimals than it prints.
  count: 6
  largest_error: 1
  figures: [
    index.buildings.current_cost.2008, index.contents.current_cost.2014, index.buildings.current_cost.2019,
    trend_study.buildings.current_cost.2010, trend_study.contents.current_cost.2012,
    trend_study.contents.current_cost.2017
  ]
- cause: >-
    The circular projects at a fitted rate that it prints only as 0.029, from quarters that it does not print.
  count: 3
  largest_error: 1
  figures: [
    group_1.adjustment.buildings.total_trend, group_2.adjustment.buildings.total_trend, trend_study.buildings.projection
  ]
- cause: >-
    The circular adds the losses before rounding them to dollars.
  count: 2
  largest_error: 1
  figures: [trend_study.buildings.losses, trend_study.losses]
- cause: >-
    This factor needs the increase of 2006, which is not printed; the increase of 2007 stands in for it.
  count: 1
  largest_error: 1
  figures: [group_2.premium.contents.earned.2007]
- cause: >-
    The summary and supplement give the contents index trend as +2.0% and build on that. Page 90 fits +1.92%, and the
    net trends on page 144 agree with page 90.
  source_error: true
  count: 5
  largest_error: 1
  figures: [
    index.contents.trend, group_1.trend.contents.loss, group_2.trend.contents.loss, special.trend.contents.loss,
    prior.contents.external_move
  ]
- cause: >-
    Page 93 halves the indicated adjustment after rounding it. Pages 8, 91 and 143 print the adjustments that come from
    halving it first, as ours do.
  source_error: true
  count: 4
  largest_error: 1
  figures: [
    group_2.adjustment.buildings.severity, group_2.adjustment.buildings.final, group_2.adjustment.time_element.severity,
    group_2.adjustment.time_element.final
  ]
- cause: >-
    The circular counts 365 days in 2000. It counts 366 in 2004, 2008 and 2012.
  source_error: true
  count: 3
  largest_error: 1
  figures: [group_1.history.2000_10_01.weight, group_2.history.2000_10_01.weight, special.history.2000_10_01.weight]
- cause: >-
    The ratio is 1.1065. Page 68 prints 1.107 on its own line and 1.106 in the formula below it.
  source_error: true
  count: 1
  largest_error: 1
  figures: [special.indication.weighted_ratio]
- cause: >-
    Page 65 gives apartments +12.0% under Basic Group I. That is the average of the rating groups' changes before the
    circular caps them at 10%. We average the changes that are filed.
  source_error: true
  count: 1
  largest_error: 30
  figures: [group_1.policy_32.effect]
