# From Geoff Werner and Claudine Modlin, Basic Ratemaking, 5th edition (Casualty Actuarial Society, 2016), pages 17 to 34.
format: 1
name: Nurses' Professional Liability
steps:
  - {name: Base rate, start: base_rates}
  - {name: Specialty, times: specialties, round: 2}
  - {name: Part time, times: 0.5, when: "[Hours] <= 20", round: 2}
  - {name: Territory, times: territories, round: 2}
  - {name: Claims free, times: 1 - 15%, when: "[Claims free]", round: 2}
  - {name: Schedule, times: "1 + MAX(-25%, MIN(25%, [Education] + [Procedure] + [Workplace]))", round: 2}
  - {name: Limit, times: limits, round: 2}
  - {name: Deductible, times: 1 - deductibles, round: 2}
  - {name: Claims-made maturity, times: maturities, round: 2}
  - {name: Group credit, times: 1 - groups, round: 2}
  - {name: Minimum premium, at_least: 100, round: 0}
policy:
  - {name: The other nurses, plus: "[Others' premium]"}
