format: 1
line: company
state: IN
filing_id: PA-IN
shared_data: [../shared]
