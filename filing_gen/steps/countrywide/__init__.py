"""A state's development and trend, taken from all the states together or weighed against theirs."""
