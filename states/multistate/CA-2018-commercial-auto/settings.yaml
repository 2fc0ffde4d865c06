# The 2018 multistate review of commercial auto. Figures from ISO filing CA-2018-BRLA1.
# A state's filing.yaml says which coverages it reviews, and can override any of these.

basic_limit: 100000
evaluation_date: 2017-03-31

development:
  average: best-3-of-5
  precision: printed

state_groups:
  all: The data is from every state but Massachusetts, with the District of Columbia and Puerto Rico.
  tort: >-
    The tort group is the District of Columbia, Puerto Rico and every state but Delaware, Florida, Kansas, Kentucky,
    Massachusetts, Michigan, Minnesota, New Jersey, New York, North Dakota, Pennsylvania and Utah.

expense:
  bodily_injury: 8.5%
  property_damage: 11.0%
  physical_damage: 1.150

trend:
  data_note: Multistate data leaves out Massachusetts.
  frequency_comment: >-
    Frequencies fell for many years up to 2010. Since then bodily injury for trucks has edged up, and the others have
    been flat or cyclical.
  bodily_injury: {credibility_constant: 25000}
  property_damage: {credibility_constant: 10000}

credibility:
  liability: {full: 11500, intermediate: 1380}

territories:
  code_width: 3

classes:
  trucks:
    name: Trucks, tractors and trailers
    rule: 23
    physical_damage_note: >-
      Rule 23 loss costs are for all local and intermediate vehicles, and for light trucks and their trailers at long
      distance.
    specified_causes: 0.576
    liability:
      data_note: The experience is of vehicles rated under Rule 23.
      frequency: {bodily_injury: 0.0%, property_damage: 0.0%}
      development_constants:
        tort: {15: 2500000, 27: 11000000}
        no_fault: {15: 900000, 27: 3000000}
        property_damage: {15: 1500000}
    other_than_collision:
      data_note: >-
        Local and intermediate vehicles, and light ones at long distance. Coverage codes 01, 03, 10, 11, 12, 20, 21,
        31, 55, 726, 727, 731, 735 and 737.
      standard: {full: 11000, intermediate: 1350}
      trend: {severity: 6.5%, frequency: 0.0%, original_cost_new: 0.9%}
    collision:
      data_note: >-
        Local and intermediate vehicles, and light ones at long distance. Coverage codes 74, 76, 77, 78, 84, 101
        and 102.
      standard: {full: 4500, intermediate: 550}
      trend: {severity: 5.5%, frequency: 0.0%, original_cost_new: 1.3%}
  passenger:
    name: Private passenger types
    rule: 32
    liability:
      data_note: The experience is of vehicles rated under Rule 31.
      frequency: {bodily_injury: 0.0%, property_damage: 0.0%}
      development_constants:
        tort: {15: 1500000, 27: 4000000}
        no_fault: {15: 700000, 27: 1700000}
        property_damage: {15: 600000}
    other_than_collision:
      data_note: Coverage codes 01, 03, 10, 55, 61, 62, 65, 66, 722, 723, 726, 727, 729, 731, 734, 735, 736 and 737.
      standard: {full: 8500, intermediate: 1050}
      trend: {severity: 5.0%, frequency: 0.0%, original_cost_new: 1.0%}
    collision:
      data_note: Coverage codes 73, 74, 76, 77, 78, 84, 101 and 102.
      standard: {full: 3500, intermediate: 450}
      trend: {severity: 5.0%, frequency: 0.0%, original_cost_new: 0.6%}
  dealers:
    name: Auto dealers
    rule: 49
    territories_from: trucks
    liability_note: >-
      Rule 49 gives medical payments for auto dealers. Their losses that do not involve an auto have an aggregate limit
      of three times the liability limit; the same rule gives higher ones.
    liability:
      data_note: The experience is of all risks rated under Rule 48.
      frequency_from: passenger

manual:
  base_vehicle: "cost new $15,001 to $20,000, age 1"
  liability_notes:
    - Increased limits factors are in Rule 100, and fleet factors in Rules 22 and 39.
  physical_damage_notes:
    - Factors for fleets are in Rules 22 and 39, for deductibles in Rule 98, and for cost new, age and stated amount in Rule 101.
    - Additional coverages are in Rules 23 and 40, and towing and labor in Rule 34.
  hired_autos: {rule: 90, based_on: trucks, share: 0.15%}

letter:
  data_quality: >-
    The reported data passed automated checks, and we then examined it further for this line and reviewed it for
    reasonableness. Some records were corrected or left out, and some exposures adjusted.
