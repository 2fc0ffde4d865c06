# From Geoff Werner and Claudine Modlin, Basic Ratemaking, 5th edition (Casualty Actuarial Society, 2016), pages 17 to 34.
format: 1
name: Workers Compensation
steps:
  - {name: Class rate, start: class_rates}
  - {name: Manual premium, times: "[Payroll] / 100", round: 2}
policy:
  - {name: Schedule, times: "1 + MAX(-25%, MIN(25%, [Schedule]))", when: manual_premium > 1000, round: 2}
  - {name: Drug screening, times: 1 - 5%, when: "[Drug screening]", round: 2}
  - {name: Employee assistance, times: 1 - 10%, when: "[Assistance]", round: 2}
  - {name: Return to work, times: 1 - 5%, when: "[Return to work]", round: 2}
  - {name: Expense constant, plus: 150}
  - {name: Minimum premium, at_least: 1500, round: 0}
