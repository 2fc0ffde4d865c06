source: >-
  Geoff Werner and Claudine Modlin, Basic Ratemaking, 5th edition (Casualty Actuarial Society, 2016), the example of deriving a base rate
# The rates, the exposures and the average premiums are the book's. The rest is synthetic, to complete the filing.
# The book's two discounts add, so they are one variable here.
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
  rates: {base: 210, fee: 25}
  selections:
    filed_change: {value: 3.2503%, reason: "The target average premium of $250, over the current $242.13."}
tables:
  experience: |
    Year ending,Earned premium,Exposure,Losses,Development factor
    2018,242130,1000,120000,1.0
  relativities: |
    Variable,Level,Exposure,Current,Selected
    R1,1,152500,0.80,0.90
    R1,2,570000,1.00,1.00
    R1,3,147000,1.20,1.25
    R2,A,235000,1.00,1.00
    R2,B,480000,1.05,0.95
    R2,C,154500,1.20,1.30
    Discounts,Neither,622625,1.00,1.00
    Discounts,First,93250,0.95,0.95
    Discounts,Second,90250,0.90,0.95
    Discounts,Both,63375,0.85,0.90
cases:
  extension of exposures:
    tables:
      book: |
        Policy,R1,R2,Discounts,Exposure
        1,1,A,Both,10000
        2,2,A,Both,7500
        3,3,A,Both,3000
        4,1,B,Both,9000
        5,2,B,Both,20000
        6,3,B,Both,5000
        7,1,C,Both,1875
        8,2,C,Both,5000
        9,3,C,Both,2000
        10,1,A,Second,3500
        11,2,A,Second,7500
        12,3,A,Second,3500
        13,1,B,Second,15000
        14,2,B,Second,36000
        15,3,B,Second,9000
        16,1,C,Second,3750
        17,2,C,Second,10000
        18,3,C,Second,2000
        19,1,A,First,3500
        20,2,A,First,7500
        21,3,A,First,3500
        22,1,B,First,15000
        23,2,B,First,36000
        24,3,B,First,9000
        25,1,C,First,3750
        26,2,C,First,10000
        27,3,C,First,5000
        28,1,A,Neither,48000
        29,2,A,Neither,112500
        30,3,A,Neither,25000
        31,1,B,Neither,11000
        32,2,B,Neither,250000
        33,3,B,Neither,65000
        34,1,C,Neither,28125
        35,2,C,Neither,68000
        36,3,C,Neither,15000
    expected: {base_rate.proposed: 218.07}
    expected_as_printed: {base_rate.average: 242.13}
  the change in the average differential:
    # The book goes on from the change at four places. At full precision the base rate is a cent higher.
    settings:
      selections:
        filed_change: {value: 3.2503%, reason: The target average premium.}
        base_rate.off_balance: {value: 0.9989, reason: "The calculated change, at four places."}
    expected: {base_rate.proposed: 217.85}
    expected_as_printed: {base_rate.average: 242.13, base_rate.off_balance.calculated: 0.9989}
  the average differential:
    # From a plan with no relativities, the change in the average differential is the average differential itself.
    settings: {rates.base: 217.13}
    tables:
      relativities: |
        Variable,Level,Exposure,Current,Selected
        R1,1,152500,1.00,0.90
        R1,2,570000,1.00,1.00
        R1,3,147000,1.00,1.25
        R2,A,235000,1.00,1.00
        R2,B,480000,1.00,0.95
        R2,C,154500,1.00,1.30
        Discounts,Neither,622625,1.00,1.00
        Discounts,First,93250,1.00,0.95
        Discounts,Second,90250,1.00,0.95
        Discounts,Both,63375,1.00,0.90
    expected: {base_rate.proposed: 217.96}
    expected_as_printed: {base_rate.off_balance: 1.0323}
  the proposed relativities at the seed base rate:
    # The book rounds each row's product of relativities to four places, so each product is a level here.
    settings: {rates.base: 215}
    tables:
      relativities: |
        Variable,Level,Exposure,Current
        Class,1A YY,10000,0.8100
        Class,2A YY,7500,0.9000
        Class,3A YY,3000,1.1250
        Class,1B YY,9000,0.7695
        Class,2B YY,20000,0.8550
        Class,3B YY,5000,1.0688
        Class,1C YY,1875,1.0530
        Class,2C YY,5000,1.1700
        Class,3C YY,2000,1.4625
        Class,1A NY,3500,0.8550
        Class,2A NY,7500,0.9500
        Class,3A NY,3500,1.1875
        Class,1B NY,15000,0.8123
        Class,2B NY,36000,0.9025
        Class,3B NY,9000,1.1281
        Class,1C NY,3750,1.1115
        Class,2C NY,10000,1.2350
        Class,3C NY,2000,1.5438
        Class,1A YN,3500,0.8550
        Class,2A YN,7500,0.9500
        Class,3A YN,3500,1.1875
        Class,1B YN,15000,0.8123
        Class,2B YN,36000,0.9025
        Class,3B YN,9000,1.1281
        Class,1C YN,3750,1.1115
        Class,2C YN,10000,1.2350
        Class,3C YN,5000,1.5438
        Class,1A NN,48000,0.9000
        Class,2A NN,112500,1.0000
        Class,3A NN,25000,1.2500
        Class,1B NN,11000,0.8550
        Class,2B NN,250000,0.9500
        Class,3B NN,65000,1.1875
        Class,1C NN,28125,1.1700
        Class,2C NN,68000,1.3000
        Class,3C NN,15000,1.6250
      book: |
        Policy,Class,Exposure
        1,1A YY,10000
        2,2A YY,7500
        3,3A YY,3000
        4,1B YY,9000
        5,2B YY,20000
        6,3B YY,5000
        7,1C YY,1875
        8,2C YY,5000
        9,3C YY,2000
        10,1A NY,3500
        11,2A NY,7500
        12,3A NY,3500
        13,1B NY,15000
        14,2B NY,36000
        15,3B NY,9000
        16,1C NY,3750
        17,2C NY,10000
        18,3C NY,2000
        19,1A YN,3500
        20,2A YN,7500
        21,3A YN,3500
        22,1B YN,15000
        23,2B YN,36000
        24,3B YN,9000
        25,1C YN,3750
        26,2C YN,10000
        27,3C YN,5000
        28,1A NN,48000
        29,2A NN,112500
        30,3A NN,25000
        31,1B NN,11000
        32,2B NN,250000
        33,3B NN,65000
        34,1C NN,28125
        35,2C NN,68000
        36,3C NN,15000
    # The book's total of $214,616,746.63 over its 869,500 exposures, which it prints as $246.83.
    expected_as_printed: {base_rate.average: 246.8277707}
