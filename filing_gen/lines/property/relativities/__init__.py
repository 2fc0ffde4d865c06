"""The reviews by type of policy, class and territory."""
