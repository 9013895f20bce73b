"""Where evenly spaced heaps lie, in words that can be checked against the data."""

import math
from dataclasses import dataclass

import numpy as np

from bwcore.common.digits import percent
from bwcore.common.keeping import kept
from bwcore.sample.diagnostics.ties import ties
from bwcore.sample.measurements import Measurements

_NEAR = 0.25  # Of a step: how near to a heap a value that was printed with few digits lies.
_FAVOURED = 1.1  # Times an even share. Places that hold less are not worth naming.
_FINEST = 1000  # Steps between heaps that are assumed where the values were not rounded.
_EVEN_OR_ODD = {"a step of 1": "numbers", "whole seconds": "seconds", "whole minutes": "minutes"}
_ORDINALS = {2: "second", 3: "third", 4: "fourth", 5: "fifth", 6: "sixth", 10: "tenth"}


@dataclass(frozen=True)
class HeapPlaces:
    """share: of the data that lie on the heaps. commonest: the value of the tallest.

    from_zero: the heaps are multiples of their spacing.
    """

    spacing: float
    share: float
    commonest: float
    from_zero: bool

    @property
    def are_round(self) -> bool:
        return self.from_zero and math.isclose(float(f"{self.spacing:.2g}"), self.spacing, rel_tol=1e-4)


@kept
def heap_places(data: Measurements) -> HeapPlaces | None:
    if (spacing := ties(data).spacing) is None:
        return None
    distinct = data.ordered.distinct
    x = data.axis.back(distinct.x)
    steps = max(round(spacing / data.step), 2) if data.step else _FINEST
    place = np.rint((x - x[distinct.mass.argmax()]) / spacing % 1 * steps).astype(np.intp) % steps
    on = np.flatnonzero(place == np.bincount(place, distinct.mass).argmax())
    if (share := float(distinct.mass[on].sum())) * steps < _FAVOURED:
        return None
    tallest = int(on[distinct.mass[on].argmax()])
    commonest = data.as_given(float(distinct.x[tallest]) + data.rows.origin)
    from_zero = abs(math.remainder(commonest, spacing)) < _NEAR * spacing / steps
    return HeapPlaces(spacing, share, commonest, from_zero)


def about_heaps(data: Measurements) -> str:
    if (places := heap_places(data)) is None:
        return "Some values occur far more often than their neighbours"
    units, share = data.axis.units, percent(places.share)
    steps = round(places.spacing / data.step) if data.step else 0
    unit = units.rounding(data.step) if data.step else ""
    if steps == 2 and (noun := _EVEN_OR_ODD.get(unit)) and (places.from_zero or places.commonest % 2 == 1):
        more, fewer = ("Even", "odd") if places.from_zero else ("Odd", "even")
        return f"{more} {noun} were recorded more often than {fewer} ones, in {share} of the data"
    spacing, example = units.brief(places.spacing, 4), units.exact(places.commonest)
    if places.are_round and not units.is_time:
        what = "whole numbers" if spacing == "1" else f"multiples of {spacing}"
        return f"{share.capitalize()} of the values are {what}, far more than chance would give"
    if steps in _ORDINALS and data.step != 1 and not units.is_time:
        which = f"Every {_ORDINALS[steps]} step of {units.brief(places.spacing / steps, 4)}"
        return f"{which}, such as {example}, was recorded more often than those between"
    what = "Times" if units.is_time else "Values"
    return f"{what} {spacing} apart, such as {example}, were recorded more often than those between"
