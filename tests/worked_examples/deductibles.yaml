source: >-
  Geoff Werner and Claudine Modlin, Basic Ratemaking, 5th edition (Casualty Actuarial Society, 2016), pages 200 to 202
# The losses by size are the book's. The current relativities and the rest are synthetic, to complete the filing.
filing:
  format: 1
  line: company
  program: Collision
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
  relativities: {deductible: {method: deductibles}}
tables:
  experience: |
    Year ending,Earned premium,Losses,Development factor
    2018,1000,600,1.0
cases:
  ground-up losses:
    tables:
      relativities: |
        Variable,Level,Current,Exposure
        Deductible,0,1.00,100
        Deductible,250,0.90,100
      loss_sizes: |
        From,Claims,Ground-up losses
        0,3200,240365
        100,1225,207588
        250,1187,463954
        500,1845,1551938
        1000,2543,11140545
    expected:
      relativity.deductible.250.eliminated: 1841703
      relativity.deductible.250.elimination_ratio: 0.135
    warnings: []
  losses net of deductibles:
    tables:
      relativities: |
        Variable,Level,Current,Exposure
        Deductible,250,1.00,100
        Deductible,500,0.90,100
      net_losses: |
        Deductible,Net of 250,Net of 500
        0,588134,524924
        100,1176269,1049848
        250,2940672,2624621
        500,,5249242
        1000,,
    expected:
      relativity.deductible.500.losses_before: 4705075
      relativity.deductible.500.eliminated: 505682
      relativity.deductible.500.elimination_ratio: 0.107
    warnings: []
