source: >-
  Geoff Werner and Claudine Modlin, Basic Ratemaking, 5th edition (Casualty Actuarial Society, 2016), pages 74 to 79
# The rate changes, the years and the terms are the book's. The rest is synthetic, to complete the filing.
filing:
  format: 1
  line: company
  program: Homeowners
  state: TX
  state_name: Texas
  filing_id: HO-1
  filer: {name: Example Mutual}
  date: 2019-06-01
  evaluation_date: 2018-12-31
  trend_date: 2020-01-01
  policy_term: 12
  trend: {loss: 5%, premium: 0%}
  expense: {unallocated: 8%, fixed: 10%, variable: 25%, profit: 5%}
  rounding: {carry: printed, factor_places: 4, unrounded: [rate_levels]}
tables:
  rate_history: |
    Effective date,Change,Applies to
    2010-07-01,5%,
    2011-01-01,10%,
    2012-04-01,-1%,
  experience: |
    Year ending,Earned premium,Losses,Development factor
    2011,1000,600,1.0
cases:
  calendar year, annual policies:
    expected: {premium.on_level.2011: 1.0431}
  calendar year, six-month policies:
    settings: {policy_term: 6}
    expected: {premium.on_level.2011: 1.0130}
  policy year:
    settings: {years: policy}
    tables:
      experience: |
        Year ending,Earned premium,Losses,Development factor
        2012,1000,600,1.0
    expected: {premium.on_level.2012: 0.9975}
  a law change, which applies to all policies at once:
    tables:
      rate_history: |
        Effective date,Change,Applies to
        2010-07-01,5%,
        2011-01-01,10%,
        2012-04-01,-1%,
        2011-07-01,-5%,all
    expected: {premium.on_level.2011: 1.0171}
