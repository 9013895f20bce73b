"""The selectors. Importing a file registers the selectors in it."""

from bwcore.selectors import auto, families

__all__ = ["auto", "families"]
