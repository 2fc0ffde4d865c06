"""The countrywide experience: the states' data added up, and reviewed as a state's is.

`state_data` reads what one state brings, and `pool` adds the states together. `assumptions` says which settings the
sum is reviewed under, and `review` reviews it.
"""
