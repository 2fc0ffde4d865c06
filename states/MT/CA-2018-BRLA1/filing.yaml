# Montana commercial auto. Figures from ISO filing CA-2018-BRLA1.
format: 1
line: auto
state: MT
state_name: Montana
filing_id: CA-2018-BRLA1
filer:
  name: Sample Advisory Organization
date: 2018-01-29
status: to be implemented
sample: true
effective_date: 2018-07-01
trend_date: 2018-07-01
last_revision_date: 2017-07-01
companion_filing: CA-2018-BRLB1

letter:
  background: Circular LI-CA-2017-349 gave the results of the experience review on which this revision rests.
  references:
    - {number: LI-CA-2017-349, date: 2017-12-06, title: The commercial auto experience review}
    - {number: LI-CL-2017-074, date: 2017-11-20, title: Lead times for notice to policyholders}

shared_data:
  - ../../multistate/CA-2018-commercial-auto

liability_law: tort
coverages:
  trucks: [liability, other_than_collision, collision]
  passenger: [liability, other_than_collision, collision]
  dealers: [liability]

classes:
  trucks:
    liability: {total_limits_loss_cost: 15125667}
  passenger:
    liability: {total_limits_loss_cost: 3187861}
  dealers:
    liability: {total_limits_loss_cost: 1234908}

trend:
  bodily_injury: {state_claims: 143}
  property_damage: {state_claims: 750}

manual:
  state_code: 25
  hired_autos: {current_average: 119}

reconstructed:
  manual.hired_autos.current_average: >-
    The average for all trucks is not published. This is the whole-dollar amount that gives the published hired autos
    loss cost.

selections:
  dealers.liability.filed_change:
    value: -20.0%
    reason: The state's experience has been favorable, and we give it more weight than the formula does.

prior:
  data_through: 2015-12-31
  state_claim_cost: {bodily_injury: 7.2%, property_damage: 6.6%}
  claim_cost: {bodily_injury: 2.3%, property_damage: 4.7%}
  expense: {bodily_injury: 8.5%, property_damage: 11.5%, physical_damage: 1.150}
  classes:
    trucks:
      frequency: {bodily_injury: 0.0%, property_damage: 0.0%}
      other_than_collision: {loss_trend: 4.5%, original_cost_new: 0.9%}
      collision: {loss_trend: 5.5%, original_cost_new: 1.1%}
      development:
        bodily_injury: {15: 1.407, 27: 1.166, 39: 1.068}
        property_damage: {15: 1.049, 27: 1.011, 39: 1.004}
    passenger:
      frequency: {bodily_injury: 0.0%, property_damage: 0.0%}
      other_than_collision: {loss_trend: 4.5%, original_cost_new: 0.8%}
      collision: {loss_trend: 4.5%, original_cost_new: 0.5%}
      development:
        bodily_injury: {15: 1.302, 27: 1.113, 39: 1.045}
        property_damage: {15: 1.023, 27: 1.009, 39: 1.003}
    dealers:
      development:
        bodily_injury: {15: 1.850, 27: 1.374, 39: 1.144}
        property_damage: {15: 1.166, 27: 1.088, 39: 1.048}

remarks:
  - Physical damage for auto dealers and garagekeepers is not reviewed in this filing.
  - Claims are now counted from individual loss records, because insurers did not report counts consistently.
