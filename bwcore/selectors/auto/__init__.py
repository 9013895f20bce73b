"""The recommended bandwidth."""

from bwcore.selectors.auto import choice

__all__ = ["choice"]
