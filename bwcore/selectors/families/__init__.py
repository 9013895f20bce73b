"""The published selectors, a file for each family. A new file is listed here."""

from bwcore.selectors.families import (
    cross_validation,
    cv_variants,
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
    "cv_variants",
    "direct_plug_in",
    "high_order",
    "likelihood",
    "plug_in",
    "rules",
    "smoothed",
    "stabilized",
]
