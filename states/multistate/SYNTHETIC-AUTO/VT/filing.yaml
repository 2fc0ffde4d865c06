format: 1
line: company
state: VT
filing_id: PA-VT
shared_data: [../shared]
