# Synthetic: the filing is South Carolina's, but these objections and answers are made up. No regulator wrote them.
format: 1
amends: ../CA-2021-RZRLC
filing_id: SYNTHETIC-RZRLC
date: 2021-07-20

amendment:
  requested_by: a synthetic regulator
  reason: The objections are made up, to show a response letter.

objections:
  - asks: Support the collision severity trend, or use 3%.
    answer: >-
      We have revised the selection, which by itself moves the indicated change for collision from
      {before.collision.indicated_change} to {after.collision.indicated_change}.
      With our third answer too, [[B3]] now shows {collision.indicated_change}.
    set: {trend.collision.severity: 3%}

  - asks: Show how much the filing depends on the bodily injury trend.
    answer: >-
      The trend of {bodily_injury.trend.pure_premium} is fitted to the claim costs, and we have kept it.
      The table gives the changes at other trends.
    what_if:
      selections.bodily_injury.trend.pure_premium: [4%, 5%, 7%]

  - asks: Explain why dropping the highest and lowest link ratios does not bias the development, or keep them.
    answer: We now weight the latest five years by volume, and drop none.
    set: {development.average: volume-5}

  - asks: An increase of this size would be a hardship. Limit it to 20%, and spread it over two years from April 2022.
    answer:
      - We have capped the change, and divided it into two steps.
      - The cap leaves the loss costs below their indicated level, which our next review will show.
    set:
      amendment.cap: 20%
      amendment.phase_in: 2
      effective_date: 2022-04-01
