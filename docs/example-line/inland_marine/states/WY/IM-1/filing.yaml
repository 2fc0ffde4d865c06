# Every number in this filing is synthetic.
format: 1
line: inland_marine
state: WY
state_name: Wyoming
filing_id: IM-1
filer: {name: Example Advisory Organization}
date: 2024-06-01
trend_date: 2025-01-01
development: {average: volume, tail: 1.010}
trend: 4%
