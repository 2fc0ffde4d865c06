format: 1
line: company
state: OH
filing_id: PA-OH
shared_data: [../shared]
