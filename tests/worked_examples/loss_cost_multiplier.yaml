source: >-
  Geoff Werner and Claudine Modlin, Basic Ratemaking, 5th edition (Casualty Actuarial Society, 2016), the example of a loss cost multiplier
# The multiplier's settings and the change of +10.8% in loss costs are the book's. The rest is synthetic.
filing:
  format: 1
  line: adoption
  program: Commercial auto
  state: MT
  state_name: Montana
  filing_id: CA-1
  filer: {name: Example Mutual}
  date: 2019-06-01
  effective_date: 2019-10-01
  multiplier:
    current: 1.400
    modification: 0.950
    expenses: {commission: 8%, other_acquisition: 8%, general: 10%, taxes: 2.5%, profit: 1.5%}
  rate_places: 3
tables:
  loss_costs: |
    Current loss cost,Revised loss cost
    1,1.108
cases:
  the expense multiplier is rounded first:
    settings: {multiplier.round_expense_multiplier: true}
    expected: {multiplier.expense_multiplier: 1.429, multiplier.selected: 1.358, statewide.change: 0.075}
    warnings: []
  the state forms divide once:
    # Not in the book: 0.950 ÷ 0.700.
    expected_as_printed: {multiplier.selected: 1.357}
