source: >-
  Jacqueline Friedland, Estimating Unpaid Claims Using Basic Techniques (Casualty Actuarial Society), chapter 13, exhibit I
# The triangles are the book's, and reported losses are its paid losses plus its case reserves. The premium and the
# settings outside development are synthetic, to complete the filing.
filing:
  format: 1
  line: company
  program: Medical malpractice
  state: XX
  state_name: State XX
  filing_id: EXAMPLE-1
  filer: {name: Example Mutual}
  trend: {loss: 0%}
  expense: {variable: 25%, profit: 5%}
  date: 1977-06-01
  evaluation_date: 1976-12-31
  trend_date: 1978-01-01
  rounding: {carry: printed, unrounded: [link_products]}
  development:
    method: berquist-sherman
    case_trend: 15%
    average: simple
    tail: 1.000
tables:
  experience: |
    Year ending,Earned premium
    1969,35000000
    1970,50000000
    1971,65000000
    1972,80000000
    1973,95000000
    1974,110000000
    1975,125000000
    1976,140000000
  loss_triangle: |
    Year ending,12,24,36,48,60,72,84,96
    1969,2897000,5160000,10714000,15228000,16611000,20899000,22892000,23506000
    1970,4828000,10707000,16907000,22840000,26211000,31970000,32216000
    1971,5455000,11941000,20733000,30928000,42395000,48377000
    1972,8732000,18633000,32143000,57196000,61163000
    1973,11228000,19967000,50143000,73733000
    1974,8706000,33459000,63477000
    1975,12928000,48904000
    1976,15791000
  paid_triangle: |
    Year ending,12,24,36,48,60,72,84,96
    1969,125000,406000,1443000,2986000,4467000,8179000,12638000,15815000
    1970,43000,529000,2016000,3641000,7523000,14295000,18983000
    1971,295000,1147000,2479000,5071000,11399000,17707000
    1972,50000,786000,3810000,9771000,18518000
    1973,213000,833000,3599000,11292000
    1974,172000,1587000,6267000
    1975,210000,1565000
    1976,209000
  open_count_triangle: |
    Year ending,12,24,36,48,60,72,84,96
    1969,749,840,1001,1206,1034,765,533,359
    1970,660,957,1149,1350,1095,755,539
    1971,878,1329,1720,1799,1428,1056
    1972,1043,1561,1828,1894,1522
    1973,1088,1388,1540,1877
    1974,1033,1418,1663
    1975,1138,1472
    1976,1196
cases:
  ultimate losses:
    expected:
      restated_development.average.12: 3.906
      restated_development.average.24: 1.534
      restated_development.average.36: 1.340
      restated_development.average.48: 0.925
      restated_development.average.60: 1.065
      restated_development.average.72: 0.964
      restated_development.average.84: 0.979
      restated.development.1969: 1.000
      restated.development.1970: 0.979
      restated.development.1971: 0.944
      restated.development.1972: 1.005
      restated.development.1973: 0.930
      restated.development.1974: 1.246
      restated.development.1975: 1.911
      restated.development.1976: 7.465
      ultimate.selected.1969: 23506000
      ultimate.selected.1970: 31539464
      ultimate.selected.1971: 45667888
      ultimate.selected.1972: 61468815
      ultimate.selected.1973: 68571690
      ultimate.selected.1974: 79092342
      ultimate.selected.1975: 93455544
      ultimate.selected.1976: 117879815
      losses.total: 521181558
  restated reported losses:
    expected_as_printed:
      restated_development.triangle.1969.12: 3793504
      restated_development.triangle.1969.24: 12084942
      restated_development.triangle.1969.36: 18563821
      restated_development.triangle.1969.48: 25924316
      restated_development.triangle.1969.60: 23516364
      restated_development.triangle.1969.72: 24979245
      restated_development.triangle.1969.84: 24016864
      restated_development.triangle.1969.96: 23506000
      restated_development.triangle.1970.12: 3760482
      restated_development.triangle.1970.24: 15830500
      restated_development.triangle.1970.36: 24615996
      restated_development.triangle.1970.48: 33169802
      restated_development.triangle.1970.60: 30722141
      restated_development.triangle.1970.72: 33362729
      restated_development.triangle.1970.84: 32216000
      restated_development.triangle.1971.12: 5982185
      restated_development.triangle.1971.24: 25583831
      restated_development.triangle.1971.36: 41384825
      restated_development.triangle.1971.48: 50323342
      restated_development.triangle.1971.60: 46191356
      restated_development.triangle.1971.72: 48377000
      restated_development.triangle.1972.12: 7819355
      restated_development.triangle.1972.24: 33794110
      restated_development.triangle.1972.36: 51361061
      restated_development.triangle.1972.48: 64559286
      restated_development.triangle.1972.60: 61163000
      restated_development.triangle.1973.12: 9533246
      restated_development.triangle.1973.24: 34585431
      restated_development.triangle.1973.36: 49667342
      restated_development.triangle.1973.48: 73733000
      restated_development.triangle.1974.12: 10348458
      restated_development.triangle.1974.24: 41241243
      restated_development.triangle.1974.36: 63477000
      restated_development.triangle.1975.12: 13102479
      restated_development.triangle.1975.24: 48904000
      restated_development.triangle.1976.12: 15791000
