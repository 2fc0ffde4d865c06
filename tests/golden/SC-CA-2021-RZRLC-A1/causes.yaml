- figures: [other_than_collision.state_change, collision.state_change]
  cause: >
    The circular re-rates a zone distribution that it does not print. We rescale the filed state change, which is
    known to one decimal, by the ratio of two whole-dollar base loss costs.
- figures:
    - other_than_collision.loss_cost.trended.2019
    - other_than_collision.off_balance.revised_plan
    - multistate.aggregate
  cause: >
    The printed 2,260,105 × 1.034 is 2,336,948.57, which rounds up. The circular has the dollar below, probably from
    cents that it does not print. The two other figures carry that dollar.
- figures: [bodywork.fitted.*, bodywork.r_squared.*]
  cause: The index is printed to three places, and the circular appears to fit it with more.
- figures: [other_than_collision.ocn.fit.5]
  cause: The relativities are printed to three places, and the fit to those is just under 0.95%.
