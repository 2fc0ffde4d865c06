source: >-
  Geoff Werner and Claudine Modlin, Basic Ratemaking, 5th edition (Casualty Actuarial Society, 2016), pages 194 to 197
# The losses by size are the book's. The current relativities and the rest are synthetic, to complete the filing.
filing:
  format: 1
  line: company
  program: Liability
  state: TX
  state_name: Texas
  filing_id: X-1
  filer: {name: Example Mutual}
  date: 2019-06-01
  evaluation_date: 2018-12-31
  trend_date: 2020-01-01
  trend: {loss: 5%, premium: 0%}
  expense: {unallocated: 8%, fixed: 10%, variable: 25%, profit: 5%}
  rounding: {carry: printed}
  relativities: {limit: {method: increased-limits}}
tables:
  experience: |
    Year ending,Earned premium,Losses,Development factor
    2018,1000,600,1.0
cases:
  uncensored losses:
    tables:
      relativities: |
        Variable,Level,Current,Exposure
        Limit,100000,1.00,100
        Limit,250000,1.50,100
      loss_sizes: |
        From,To,Claims,Losses
        0,100000,2324,117629223
        100000,250000,1923,307599929
        250000,500000,680,222793514
        500000,1000000,73,43047470
    expected:
      relativity.limit.100000.limited_severity: 77046
      relativity.limit.250000.limited_severity: 122696
      relativity.limit.250000.selected: 1.59
    warnings: []
  losses censored at policy limits:
    tables:
      relativities: |
        Variable,Level,Current,Exposure
        Limit,100000,1.00,100
        Limit,250000,1.50,100
        Limit,500000,1.70,100
      loss_sizes: |
        Policy limit,From,To,Claims,Losses
        100000,0,100000,2019,156657898
        250000,0,100000,690,34903214
        250000,100000,250000,773,142767479
        500000,0,100000,712,35768111
        500000,100000,250000,574,90009422
        500000,250000,500000,232,81092725
    expected:
      relativity.limit.100000.limited_severity: 77046
      relativity.limit.250000.limited_severity: 121621
      relativity.limit.500000.limited_severity: 136834
    warnings: []
