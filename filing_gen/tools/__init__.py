"""What a user does with a filing besides building it: start, amend, compare, explain, vary and verify."""
