# Synthetic: the company, its multiplier, its experience and its book are made up. The loss costs are the circular's.
format: 1
line: adoption
program: Commercial auto
state: MT
state_name: Montana
filing_id: SYNTHETIC-ADOPTION
filer:
  name: Sample Mutual Insurance Company
date: 2018-04-02
effective_date: 2018-07-01
sample: true

adopts: ../CA-2018-BRLA1

multiplier:
  current: 1.400
  modification: 0.950
  support: We select a little less, for the stricter underwriting that we began in 2017.
  expenses: {commission: 15%, other_acquisition: 3%, general: 6%, taxes: 3%, profit: 5%}

minimum_premium: {current: 400, proposed: 450}
renewal_limit: {cap: 10%}
