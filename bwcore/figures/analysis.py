"""One sample and what has been worked out about it, for figures and pages that ask again and again."""

from collections.abc import Callable, Hashable, Iterable
from functools import cached_property
from typing import Any, TypeVar

import numpy as np

from bwcore.common.arrays import Floats
from bwcore.common.keeping import Recent
from bwcore.densities import Density, SampleError
from bwcore.errors import DataError
from bwcore.estimate.curve import Estimate
from bwcore.estimate.density import kde
from bwcore.figures.names import ADAPTIVE
from bwcore.figures.time_rulers import NO_UNITS, Rulers, rulers_for
from bwcore.numerics.kernels import KernelName
from bwcore.sample import Sample, measurements_of
from bwcore.sample.axis import Axis
from bwcore.selectors.result import Selection
from bwcore.selectors.selection import select

T = TypeVar("T")

_REMEMBERED = 400  # enough for every page's sliders at once


class Analysis:
    """A Sample, with the caption of its axis (plain text), its kernel and, if known, its true density."""

    def __init__(
        self,
        sample: Sample,
        *,
        label: str = "x",
        kernel: KernelName = "gaussian",
        truth: Density | None = None,
    ) -> None:
        if truth and sample.period:
            raise DataError(
                "The known densities lie on a line, so none is the truth for a sample with a period."
            )
        self.sample = sample
        self.axis = measurements_of(sample).axis
        self.label = label
        self.kernel = kernel
        self.truth = truth
        self._results = Recent(_REMEMBERED)

    def memo(self, key: Hashable, compute: Callable[[], T]) -> T:
        """`compute()`, kept under `key`. Only the number of results is bounded, so keep each one small."""
        return self._results.get(key, compute)

    def selection(self, method: str, **options: Any) -> Selection:
        key = ("selection", method, *sorted(options.items()))
        return self.memo(key, lambda: select(self.sample, method, **options))

    def selections(self, methods: Iterable[str]) -> dict[str, Selection]:
        return {method: self.selection(method) for method in methods}

    @property
    def typical_h(self) -> float:
        """The recommended bandwidth, which sets the scale of figures and sliders."""
        return self.selection("auto").h

    def said(self, h: float, digits: int = 3) -> str:
        """A bandwidth in words, with its unit if the data are times."""
        return self.axis.smoothed.computed(h, digits)

    @cached_property
    def rulers(self) -> Rulers:
        return self.rulers_along(self.axis)

    def rulers_along(self, along: Axis) -> Rulers:
        """For a figure on that axis: the sample's own, or the plain one."""
        axis, sample = self.axis, self.sample
        if not axis.units.is_time:
            return NO_UNITS
        h = self.typical_h * axis.stretch(axis.back(sample.median))
        return rulers_for(
            along.meaning(axis.units), h, (axis.back(sample.minimum), axis.back(sample.maximum))
        )

    def estimate(self, h: float) -> Estimate:
        return kde(self.sample, h, kernel=self.kernel)

    def drawable(self, methods: Iterable[str]) -> list[str]:
        """Less the adaptive curve, which cannot wrap round a period."""
        return [name for name in methods if name != ADAPTIVE or not self.sample.period]

    @cached_property
    def adaptive(self) -> Estimate:
        """The adaptive estimate. It is Gaussian, whatever `kernel` is."""
        return kde(self.sample, adaptive=True)

    @cached_property
    def width_varies(self) -> bool:
        """False where the adaptive estimate keeps the recommended h, as it may beside a point mass too."""
        curve = self.adaptive
        widths = curve.local_h(curve.x) / self.axis.stretch(curve.x)
        return curve.adaptive and not np.allclose(widths, curve.h, rtol=1e-6, atol=0)

    @property
    def adaptive_leads(self) -> bool:
        """Whether the adaptive curve is clearly better than the recommended fixed one."""
        return bool(self.adaptive_notes("better"))

    def adaptive_notes(self, *kinds: str) -> list[str]:
        return [str(note) for kind in kinds for note in self.adaptive.notes if note.kind == kind]

    @cached_property
    def values(self) -> Floats:
        """The sample's values in the data's units, even where it smooths their logs."""
        return self.axis.back(self.sample.values)

    @property
    def exact(self) -> Density | None:
        """The truth, if its |φ|², MISE and ISE describe the estimate: not on logs or with bounds."""
        is_plain = self.axis.is_linear and all(bound is None for bound in self.sample.bounds)
        return self.truth if is_plain else None

    @cached_property
    def ise(self) -> SampleError | None:
        """The ISE of the Gaussian estimate as a function of h, where it is known."""
        return self.exact.error_of(self.sample.values) if self.exact else None
