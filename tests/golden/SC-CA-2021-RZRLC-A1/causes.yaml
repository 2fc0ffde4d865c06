- cause: >-
    The printed 2,260,105 × 1.034 is 2,336,948.57, which rounds up. The circular has the dollar below, probably from
    cents that it does not print. The two other figures carry that dollar.
  count: 3
  largest_error: 1
  figures: [
    other_than_collision.loss_cost.trended.2019, multistate.aggregate, other_than_collision.off_balance.revised_plan
  ]
- cause: >-
    The index is printed to three places, and the circular appears to fit it with more.
  count: 5
  largest_error: 2
  figures: [
    bodywork.fitted.2017_12, bodywork.fitted.2020_03, bodywork.fitted.2020_09, bodywork.r_squared.16,
    bodywork.r_squared.12
  ]
- cause: >-
    The relativities are printed to three places, and the fit to those is just under 0.95%.
  count: 1
  largest_error: 1
  figures: [other_than_collision.ocn.fit.5]
