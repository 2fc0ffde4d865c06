"""The pages of an adoption."""
