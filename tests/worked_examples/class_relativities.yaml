source: >-
  Geoff Werner and Claudine Modlin, Basic Ratemaking, 5th edition (Casualty Actuarial Society, 2016), pages E-3 and E-4
# The relativities and the standards are the book's. The rest is synthetic, to complete the filing.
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
  rounding: {carry: printed, factor_places: 4}
tables:
  experience: |
    Year ending,Earned premium,Losses,Development factor
    2018,1000,600,1.0
cases:
  the loss ratio method:
    settings: {relativities.class.standard: 663}
    tables:
      relativities: |
        Variable,Level,Current,Losses,Premium,Claims
        Class,J,1.00,878200,1114932,826
        Class,K,1.15,740940,917284,652
        Class,L,1.95,136830,166314,124
        Class,M,1.35,888582,1162236,866
        Class,N,3.50,753156,1056318,736
        Class,P,0.85,518146,666978,490
    expected: {relativity.class.total_change: -0.023}
    expected_as_printed:
      relativity.class.j.loss_ratio: 0.788
      relativity.class.j.relative: 0.023
      relativity.class.j.weighted_change: 0.023
      relativity.class.j.credibility: 1.00
      relativity.class.j.weighted: 1.0230
      relativity.class.j.at_base: 1.0000
      relativity.class.j.selected: 1.00
      relativity.class.j.change: 0.000
      relativity.class.j.balanced: 0.024
      relativity.class.k.loss_ratio: 0.808
      relativity.class.k.relative: 0.049
      relativity.class.k.weighted_change: 0.049
      relativity.class.k.credibility: 0.99
      relativity.class.k.weighted: 1.2064
      relativity.class.k.at_base: 1.1793
      relativity.class.k.selected: 1.18
      relativity.class.k.change: 0.026
      relativity.class.k.balanced: 0.050
      relativity.class.l.loss_ratio: 0.823
      relativity.class.l.relative: 0.069
      relativity.class.l.weighted_change: 0.030
      relativity.class.l.credibility: 0.43
      relativity.class.l.weighted: 2.0085
      relativity.class.l.at_base: 1.9633
      relativity.class.l.selected: 1.96
      relativity.class.l.change: 0.005
      relativity.class.l.balanced: 0.029
      relativity.class.m.loss_ratio: 0.765
      relativity.class.m.relative: -0.006
      relativity.class.m.weighted_change: -0.006
      relativity.class.m.credibility: 1.00
      relativity.class.m.weighted: 1.3419
      relativity.class.m.at_base: 1.3117
      relativity.class.m.selected: 1.31
      relativity.class.m.change: -0.030
      relativity.class.m.balanced: -0.007
      relativity.class.n.loss_ratio: 0.713
      relativity.class.n.relative: -0.074
      relativity.class.n.weighted_change: -0.074
      relativity.class.n.credibility: 1.00
      relativity.class.n.weighted: 3.2410
      relativity.class.n.at_base: 3.1681
      relativity.class.n.selected: 3.17
      relativity.class.n.change: -0.094
      relativity.class.n.balanced: -0.073
      relativity.class.p.loss_ratio: 0.777
      relativity.class.p.relative: 0.009
      relativity.class.p.weighted_change: 0.008
      relativity.class.p.credibility: 0.86
      relativity.class.p.weighted: 0.8568
      relativity.class.p.at_base: 0.8375
      relativity.class.p.selected: 0.84
      relativity.class.p.change: -0.012
      relativity.class.p.balanced: 0.011
  the pure premium method:
    settings: {relativities.class.standard: 11050}
    tables:
      relativities: |
        Variable,Level,Current,Losses,Exposure
        Class,J,1.00,878200,16520
        Class,K,1.15,740940,11328
        Class,L,1.95,136830,1266
        Class,M,1.35,888582,12836
        Class,N,3.50,753156,4200
        Class,P,0.85,518146,11538
    expected: {relativity.class.total_change: -0.002}
    expected_as_printed:
      relativity.class.j.pure_premium: 53.16
      relativity.class.j.relative: 0.7831
      relativity.class.j.normalized: 0.7811
      relativity.class.j.credibility: 1.00
      relativity.class.j.weighted: 0.7831
      relativity.class.j.at_base: 1.0000
      relativity.class.j.selected: 1.00
      relativity.class.j.change: 0.000
      relativity.class.j.balanced: 0.002
      relativity.class.k.pure_premium: 65.41
      relativity.class.k.relative: 0.9636
      relativity.class.k.normalized: 0.8983
      relativity.class.k.credibility: 1.00
      relativity.class.k.weighted: 0.9636
      relativity.class.k.at_base: 1.2305
      relativity.class.k.selected: 1.23
      relativity.class.k.change: 0.070
      relativity.class.k.balanced: 0.072
      relativity.class.l.pure_premium: 108.08
      relativity.class.l.relative: 1.5922
      relativity.class.l.normalized: 1.5232
      relativity.class.l.credibility: 0.34
      relativity.class.l.weighted: 1.5467
      relativity.class.l.at_base: 1.9751
      relativity.class.l.selected: 1.98
      relativity.class.l.change: 0.015
      relativity.class.l.balanced: 0.017
      relativity.class.m.pure_premium: 69.23
      relativity.class.m.relative: 1.0199
      relativity.class.m.normalized: 1.0545
      relativity.class.m.credibility: 1.00
      relativity.class.m.weighted: 1.0199
      relativity.class.m.at_base: 1.3024
      relativity.class.m.selected: 1.30
      relativity.class.m.change: -0.037
      relativity.class.m.balanced: -0.035
      relativity.class.n.pure_premium: 179.32
      relativity.class.n.relative: 2.6417
      relativity.class.n.normalized: 2.7339
      relativity.class.n.credibility: 0.62
      relativity.class.n.weighted: 2.6767
      relativity.class.n.at_base: 3.4181
      relativity.class.n.selected: 3.42
      relativity.class.n.change: -0.023
      relativity.class.n.balanced: -0.021
      relativity.class.p.pure_premium: 44.91
      relativity.class.p.relative: 0.6616
      relativity.class.p.normalized: 0.6640
      relativity.class.p.credibility: 1.00
      relativity.class.p.weighted: 0.6616
      relativity.class.p.at_base: 0.8448
      relativity.class.p.selected: 0.84
      relativity.class.p.change: -0.012
      relativity.class.p.balanced: -0.010
