"""The steps as the zone-rated and commercial auto lines both compose them, with their coverages' own trend studies."""
