"""Choose, understand and teach the bandwidth of a kernel density estimate."""

from bwcore.errors import DataError

__version__ = "0.1.0"

__all__ = ["DataError"]
