# Synthetic. It redraws the territories, and adds a factor for the age of the roof.
format: 1
revises: ../current
edition: 01-26
steps:
  - {name: Base rate, start: base_rates}
  - {name: Territory, times: territories, only: [Fire, Wind, Water, Theft]}
  - {name: Amount of insurance, times: amounts, only: [Fire, Wind, Water, Theft]}
  - {name: Protection and construction, times: protection, only: [Fire]}
  - {name: Age of home, times: ages, only: [Fire, Water]}
  - {name: Age of roof, times: roofs, only: [Wind]}
  - {name: Deductible, times: deductibles, only: [Fire, Wind, Water, Theft]}
  - {name: Alarm credit, times: 1 - alarms, only: [Fire, Theft]}
  - {name: Premium, round: 0}
policy:
  - {name: Policy fee, plus: 30}
  - {name: Minimum premium, at_least: 500}
tables:
  roofs: {title: Age of roof, source: Selected by judgment}
rules:
  300:
    text: The age of a home or a roof is the year in which the policy starts, less the year in which it was built.
    tables: [amounts, protection, ages, roofs]
