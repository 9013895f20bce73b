"""The error that bad input raises."""


class DataError(ValueError):
    """The input cannot be used. The message names the cause.

    Examples
    --------
    >>> import bwcore
    >>> bwcore.select([3, 3, 3])
    Traceback (most recent call last):
    bwcore.errors.DataError: All 3 values are the same (3), so there is no spread to smooth.
    """
