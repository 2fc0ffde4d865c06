"""What the zone-rated and commercial auto lines share: expense, trend, credibility and the indication."""
