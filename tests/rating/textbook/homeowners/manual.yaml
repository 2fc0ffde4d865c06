# From Geoff Werner and Claudine Modlin, Basic Ratemaking, 5th edition (Casualty Actuarial Society, 2016), pages 17 to 34.
format: 1
name: Homeowners
steps:
  - {name: Base rate, start: 500}
  - {name: Amount of insurance, times: amounts, round: 2}
  - {name: Territory, times: territories, round: 2}
  - {name: Protection and construction, times: protection, round: 2}
  - {name: Underwriting tier, times: tiers, round: 2}
  - {name: Deductible, times: deductibles, round: 2}
  - {name: New home and claims-free credits, times: 1 - new_home - claims_free, round: 2}
  - {name: Multi-policy credit, times: 1 - multi_policy, round: 2}
  - {name: Increased jewelry, plus: jewelry}
  - {name: Increased liability, plus: liability}
policy:
  - {name: Policy fee, plus: 50, round: 0}
tables:
  amounts: {interpolate: Coverage A}
  protection: {across: Construction}
