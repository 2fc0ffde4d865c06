"""The pages of a commercial property circular."""
