"""The pages that every filing has, and the assembly of the whole circular."""
