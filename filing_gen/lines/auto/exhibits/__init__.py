"""The pages of a commercial auto circular."""
