"""The selectors, a file per family. Importing a file registers the selectors in it."""

from bwcore.selectors import (
    auto,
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
    "auto",
    "cross_validation",
    "direct_plug_in",
    "high_order",
    "likelihood",
    "plug_in",
    "rules",
    "smoothed",
    "stabilized",
]
