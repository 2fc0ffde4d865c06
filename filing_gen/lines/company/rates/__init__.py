"""From each coverage's change to its base rate and relativities, solved on what policyholders pay."""
