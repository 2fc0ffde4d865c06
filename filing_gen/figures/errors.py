"""The errors that a user can put right."""


class FilingError(Exception):
    """Something in a filing, or in how it was asked for, needs the user's attention."""


class CalculationError(FilingError):
    """The inputs are well formed, but a figure cannot be calculated from them."""
