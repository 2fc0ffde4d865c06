# South Carolina zone-rated auto, as first filed. Figures from ISO filing CA-2021-RZRLC.
format: 1
line: zone_rated
state: SC
state_name: South Carolina
filing_id: CA-2021-RZRLC
filer:
  name: Sample Advisory Organization
date: 2021-06-14
status: filed
sample: true
trend_date: 2022-04-01

shared_data:
  - ../../multistate/CA-2021-zone-rated

zones: [47]

full_glass:
  factor: 1.097
  current_base: 212

# Add a zone_distribution table and these are calculated instead.
state_changes:
  liability: {aggregate_loss_cost: 278559, change: 48.9%, from_base: 1002, at_base: 1407}
  other_than_collision: {aggregate_loss_cost: 41499, change: 25.9%, from_base: 167, at_base: 224}
  collision: {aggregate_loss_cost: 146569, change: 26.7%, from_base: 234, at_base: 290}
  factor_total: 129.193  # A control total: the build says so if the class plan has changed since.

reconstructed:
  full_glass.current_base: The current comprehensive loss costs, divided by the current zone factors.
