# The 2021 multistate review of zone-rated risks. Figures from ISO filing CA-2021-RZRLC.
# A state's filing.yaml can override any of these.

basic_limit: 100000
evaluation_date: 2020-03-31
companion_filing: CA-2021-RZR1

development:
  average: best-3-of-5
  precision: cumulative
  trim_four: true

expense:
  bodily_injury: 7.5%
  property_damage: 10.0%
  physical_damage: 1.130

trend:
  data_note: Multistate data leaves out Massachusetts.
  bodily_injury: {frequency: 0.0%, credibility_constant: 25000}
  property_damage: {frequency: 0.0%, credibility_constant: 10000}
  other_than_collision: {severity: 6.5%, frequency: 0.0%, original_cost_new: 0.9%}
  collision: {severity: 4.5%, frequency: 0.0%, original_cost_new: 1.5%}

credibility:
  standards:
    liability: {full: 11500, intermediate: 1380}
    other_than_collision: {full: 11000, intermediate: 1350}
    collision: {full: 4500, intermediate: 550}
  prior_standards: {liability: 10000, other_than_collision: 13000, collision: 4000}

base:
  liability:
    current: 1002
    describes: $100,000 combined single limit
    off_balance: {current_plan: 18827766, revised_plan: 19940219}
  other_than_collision:
    current: 167
    describes: cost new $15,001 to $20,000, ages 1 to 3, $500 deductible
    off_balance: {current_plan: 2336948, revised_plan: 2181722}
  collision:
    current: 234
    describes: cost new $15,001 to $20,000, ages 1 to 3, $500 deductible
    off_balance: {current_plan: 7114444, revised_plan: 7496382}

manual:
  medical_payments_factor: 0.034

reconstructed:
  manual.medical_payments_factor: The ratio of medical payments to liability on the current manual page.

letter:
  data_quality: >-
    The reported data passed automated checks, and we then examined it further for this line and reviewed it for
    reasonableness. Some records were left out.
