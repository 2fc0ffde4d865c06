- figures: ["*.cells.*.weighted", "*.cells.*.relativity"]
  cause: >-
    A cell's weighted ratio is calculated from its experience ratio as printed, to three decimals, and from one
    reconstructed constant for its group. The circular used the unrounded losses and the true constant.
- figures: ["*.relativity.*.formula"]
  cause: The least-squares fit starts from cells that are known to three decimals only.
- figures: [group_1.relativity.group_03.balanced, group_1.group_03.indicated, group_1.group_03.capped]
  cause: >-
    The balanced relativity of restaurants and bars comes to 1.0104999, a hair under the half. The last digits of the
    least-squares relativities tip it, and its change follows.
- figures: ["index.*.current_cost.*", "trend_study.*.current_cost.*"]
  cause: The circular divides by yearly index averages that have more decimals than it prints.
- figures: [trend_study.buildings.projection, "*.adjustment.buildings.total_trend"]
  cause: The circular projects at a fitted rate that it prints only as 0.029, from quarters that it does not print.
- figures: [trend_study.buildings.losses, trend_study.losses]
  cause: The circular adds the losses before rounding them to dollars.
- figures: [group_2.premium.contents.earned.2007]
  cause: This factor needs the increase of 2006, which is not printed; the increase of 2007 stands in for it.
- figures: [index.contents.trend, "*.trend.contents.loss", prior.contents.external_move]
  source_error: true
  cause: >-
    The summary and supplement give the contents index trend as +2.0% and build on that. Page 90 fits +1.92%, and the
    net trends on page 144 agree with page 90.
- figures: ["group_2.adjustment.*.severity", "group_2.adjustment.*.final"]
  source_error: true
  cause: >-
    Page 93 halves the indicated adjustment after rounding it. Pages 8, 91 and 143 print the adjustments that come from
    halving it first, as ours do.
- figures: ["*.history.2000_10_01.weight"]
  source_error: true
  cause: The circular counts 365 days in 2000. It counts 366 in 2004, 2008 and 2012.
- figures: [special.indication.weighted_ratio]
  source_error: true
  cause: The ratio is 1.1065. Page 68 prints 1.107 on its own line and 1.106 in the formula below it.
