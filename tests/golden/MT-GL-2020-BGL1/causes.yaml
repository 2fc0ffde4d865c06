- figures: ["local.losses.*total.*.amount"]
  cause: The circular's totals of reported LP/CO losses and ALAE are not the sums of the rows above them. Nothing else
    uses them.
  source_error: true
- figures: ["local.losses.*.trended"]
  cause: The circular develops LP/CO indemnity state by state and prints the average factor to three places. We multiply
    by the printed average. The experience ratios are the same.
- figures:
    - "*.alae.*.additional"
    - "*.alae.*.before_tail"
    - "*.alae.*.ultimate"
    - "*.losses.*.alae.*"
    - "*.losses.*total.*.trended"
  cause: The circular's developed ALAE is not quite its printed amount times its printed factor, most likely because it
    was rounded to dollars in cells that are not printed. The gap, at most 0.03%, carries into the trended losses.
- figures: [products.indication.2016.ratio]
  cause: The ALAE rounding above moves this ratio from 1.147499 to 1.147507, across the half. The weighted ratio is the
    same.
- figures: ["olt.exposure_trend.*"]
  cause: The circular divides price indices that have more places than it prints.
- figures: ["products.frequency.*.actual"]
  cause: The circular's developed occurrences appear to keep fractions that it does not print.
