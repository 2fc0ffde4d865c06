# Synthetic. Its tables are the sheets of tables.xlsx.
format: 1
name: Homeowners Manual
edition: 01-24
coverages: [Fire, Wind, Water, Theft, Liability]
values: {Territory: zip_codes}
steps:
  - {name: Base rate, start: base_rates}
  - {name: Territory, times: territories, only: [Fire, Wind, Water, Theft]}
  - {name: Amount of insurance, times: amounts, only: [Fire, Wind, Water, Theft]}
  - {name: Protection and construction, times: protection, only: [Fire]}
  - {name: Age of home, times: ages, only: [Fire, Water]}
  - {name: Deductible, times: deductibles, only: [Fire, Wind, Water, Theft]}
  - {name: Alarm credit, times: 1 - alarms, only: [Fire, Theft]}
  - {name: Premium, round: 0}
policy:
  - {name: Policy fee, plus: 25}
  - {name: Minimum premium, at_least: 500}
tables:
  zip_codes: {title: Territory by ZIP code}
  amounts: {title: Amounts of insurance, interpolate: Coverage A}
  protection: {title: Protection class and construction, across: Construction}
  ages: {title: Age of home}
  alarms: {title: Alarm credits}
rules:
  100: {title: Base rates, text: Base rates are for one year., tables: [base_rates]}
  200: {title: Territories, text: A home's territory follows from its ZIP code., tables: [zip_codes, territories]}
  300:
    title: The dwelling
    text: The age of a home is the year in which the policy starts, less the year in which it was built.
    tables: [amounts, protection, ages]
  400: {title: Deductibles and credits, text: One deductible applies to all perils but liability., tables: [deductibles, alarms]}
