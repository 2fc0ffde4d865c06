format: 1
line: company
state: KY
filing_id: PA-KY
shared_data: [../shared]
