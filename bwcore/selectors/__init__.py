"""The selectors, a file per family. Importing a file registers the selectors in it."""

from bwcore.selectors import (
    cross_validation,
    direct_plug_in,
    high_order,
    likelihood,
    plug_in,
    rules,
    smoothed,
    stabilized,
)

__all__ = [
    "cross_validation",
    "direct_plug_in",
    "high_order",
    "likelihood",
    "plug_in",
    "rules",
    "smoothed",
    "stabilized",
]
