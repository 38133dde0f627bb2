"""The refusal of input that is too large to work on."""


class LimitError(Exception):
    """Its message names the limit, in words for the user."""
