- figures:
    - "*.losses.developed.*"
    - "*.losses.trended.*"
    - "*.liability.losses.*"
    - "*.loss_cost.trended.*"
    - "*.aggregate_loss_cost"
  cause: >-
    The circular's amounts are $1 to $3 from the product of its own printed figures, in both directions, as they would be
    if each territory were rounded and then added. Amounts by territory and year are not printed. No ratio is affected.
  source_error: false
- figures: ["*.wind.adjusted.*"]
  cause: >-
    The circular prints these adjusted losses twice, $1 apart. Ours are those of its wind and water exhibit, and not the
    ones in its loss exhibit.
  source_error: false
- figures: ["state.*.claim_cost.fitted.*"]
  cause: The circular appears to fit averages that have more places than the cents that it prints.
  source_error: false
- figures: ["bodywork.*", "passenger.other_than_collision.ocn.fit.5"]
  cause: >-
    The circular appears to fit a series that has more places than the three that it prints. These fits only support a
    selection, so nothing follows from them.
  source_error: false
