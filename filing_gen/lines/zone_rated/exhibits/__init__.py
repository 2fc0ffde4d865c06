"""The pages of a zone-rated circular."""
