# Montana general liability. Figures from ISO filing GL-2020-BGL1.
format: 1
line: liability
state: MT
state_name: Montana
filing_id: GL-2020-BGL1
filer:
  name: Sample Advisory Organization
date: 2020-01-21
status: to be implemented
sample: true
effective_date: 2020-07-01
trend_date: 2020-07-01
last_review_date: 2019-07-01

letter:
  background: Circular LI-GL-2019-244 gave the results of the experience review on which this revision rests.
  references:
    - {number: LI-GL-2019-244, date: 2019-12-11, title: The general liability experience review}
    - {number: LI-CL-2019-057, date: 2019-12-10, title: Lead times for notice to policyholders}

shared_data:
  - ../../multistate/GL-2020

classes:
  caps:
    mc: {upper: 25%, lower: -24%}
    olt: {upper: 25%, lower: -20%}
    products:
      upper: 25%
      lower: -20%
      exceptions:
        "18707":
          reason: The loss cost of Tobacco Products Distributors is so small that the cap and the rounding rule together
            would never let it rise, whatever its experience.
    local: {upper: 37%, lower: -20%}

selections:
  olt.selected:
    value: 0.0%
    reason: This gives less weight to the unusually heavy losses of 2016.
