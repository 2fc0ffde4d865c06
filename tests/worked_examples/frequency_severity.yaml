source: >-
  Jacqueline Friedland, Estimating Unpaid Claims Using Basic Techniques (Casualty Actuarial Society), chapter 11, exhibit I
# The triangles and the selected link ratios are the book's. The premium and the settings outside development are
# synthetic, to complete the filing.
filing:
  format: 1
  line: company
  program: Auto collision
  state: XX
  state_name: State XX
  filing_id: EXAMPLE-1
  filer: {name: Example Mutual}
  trend: {loss: 0%}
  expense: {variable: 25%, profit: 5%}
  date: 2008-10-01
  evaluation_date: 2008-06-30
  trend_date: 2009-01-01
  amounts: thousands
  triangle_period: half-year
  rounding: {carry: printed, unrounded: [link_products]}
  development:
    method: frequency-severity
    ultimate_counts: [reported, closed]
    closed_from_age: 12
    counts: {links: {6: 0.978, 12: 0.998, 18: 0.999}, through: 24, tail: 1.000}
    closed_counts: {links: {6: 1.292, 12: 1.009, 18: 1.001}, through: 24, tail: 1.000}
    severity: {links: {6: 1.039, 12: 0.999, 18: 0.999, 24: 0.999}, through: 30, tail: 1.000}
tables:
  experience: |
    Year ending,Earned premium
    2004-06-30,38000
    2005-06-30,38000
    2006-06-30,38000
    2007-06-30,38000
    2008-06-30,38000
  loss_triangle: |
    Half-year ending,6,12,18,24,30,36,42,48,54,60
    2003-12-31,14235,14960,14921,14911,14926,14864,14860,14854,14850,14847
    2004-06-30,14548,14674,14643,14626,14621,14610,14610,14611,14617
    2004-12-31,12129,12576,12541,12531,12523,12523,12510,12502
    2005-06-30,11980,11921,11882,11862,11854,11844,11841
    2005-12-31,11283,11843,11805,11789,11772,11770
    2006-06-30,11947,11856,11820,11772,11760
    2006-12-31,12503,12762,12706,12697
    2007-06-30,11662,11523,11492
    2007-12-31,12647,12854
    2008-06-30,14071
  count_triangle: |
    Half-year ending,6,12,18,24,30,36,42,48,54,60
    2003-12-31,3556,3314,3301,3299,3295,3294,3293,3293,3293,3292
    2004-06-30,3492,3262,3250,3247,3247,3245,3245,3244,3243
    2004-12-31,2980,2712,2704,2702,2700,2700,2699,2699
    2005-06-30,2896,2768,2761,2758,2758,2758,2757
    2005-12-31,2814,2650,2640,2639,2638,2636
    2006-06-30,2808,2712,2704,2701,2700
    2006-12-31,2799,2675,2670,2668
    2007-06-30,2578,2533,2529
    2007-12-31,2791,2778
    2008-06-30,3139
  closed_count_triangle: |
    Half-year ending,6,12,18,24,30,36,42,48,54,60
    2003-12-31,2547,3262,3287,3291,3292,3292,3292,3292,3292,3292
    2004-06-30,2791,3217,3240,3242,3243,3243,3243,3243,3242
    2004-12-31,2099,2677,2695,2697,2697,2698,2698,2698
    2005-06-30,2370,2735,2751,2754,2755,2755,2756
    2005-12-31,1966,2609,2630,2634,2634,2634
    2006-06-30,2261,2671,2694,2696,2697
    2006-12-31,1949,2637,2659,2662
    2007-06-30,2059,2496,2520
    2007-12-31,2083,2732
    2008-06-30,2533
cases:
  ultimate claims, severities and losses by half-year:
    expected_as_printed:
      claims.period.selected.2003_12: 3292
      claims.period.selected.2004_06: 3243
      claims.period.selected.2004_12: 2699
      claims.period.selected.2005_06: 2757
      claims.period.selected.2005_12: 2635
      claims.period.selected.2006_06: 2699
      claims.period.selected.2006_12: 2665
      claims.period.selected.2007_06: 2524
      claims.period.selected.2007_12: 2764
      claims.period.selected.2008_06: 3061
      ultimate.frequency_severity.severity.2003_12: 4510
      ultimate.frequency_severity.severity.2004_06: 4507
      ultimate.frequency_severity.severity.2004_12: 4632
      ultimate.frequency_severity.severity.2005_06: 4295
      ultimate.frequency_severity.severity.2005_12: 4465
      ultimate.frequency_severity.severity.2006_06: 4356
      ultimate.frequency_severity.severity.2006_12: 4754
      ultimate.frequency_severity.severity.2007_06: 4535
      ultimate.frequency_severity.severity.2007_12: 4613
      ultimate.frequency_severity.severity.2008_06: 4644
      ultimate.frequency_severity.losses.2003_12: 14847
      ultimate.frequency_severity.losses.2004_06: 14617
      ultimate.frequency_severity.losses.2004_12: 12502
      ultimate.frequency_severity.losses.2005_06: 11841
      ultimate.frequency_severity.losses.2005_12: 11766
      ultimate.frequency_severity.losses.2006_06: 11756
      ultimate.frequency_severity.losses.2006_12: 12670
      ultimate.frequency_severity.losses.2007_06: 11446
      ultimate.frequency_severity.losses.2007_12: 12751
    # The latest half-year's losses and the total are each within $2,000. test_worked_examples.py holds them to that.
