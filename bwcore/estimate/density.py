"""The kernel density estimate."""

import datetime as dt

import numpy as np

from bwcore.common.arguments import flag, positive_number
from bwcore.common.arrays import Column, Length
from bwcore.errors import DataError
from bwcore.estimate.adaptive.varying import adaptive_estimate
from bwcore.estimate.curve import Estimate
from bwcore.estimate.fixed import FixedEstimate
from bwcore.estimate.wrapped import WrappedEstimate
from bwcore.numerics.kernels import KernelName
from bwcore.sample import Sample, as_sample, measurements_of
from bwcore.selectors.result import Selection
from bwcore.selectors.search import bandwidth_limits
from bwcore.selectors.selection import select


def kde(
    sample: Sample | Column,
    h: Length | Selection = "auto",
    kernel: KernelName = "gaussian",
    *,
    adaptive: bool = False,
) -> Estimate:
    """Estimate the density.

    Parameters
    ----------
    sample : Sample or array_like
    h : float, str or Selection, default "auto"
        The standard deviation of a Gaussian kernel; or a selector, such as "sj" or "dpi:stages=3"; or a
        result of `select`. For times it may be a duration, or text such as "5 days".
    kernel : str, default "gaussian"
        Or "epanechnikov", "biweight", "triweight", "triangular", "cosine" or "uniform". h is converted to
        the half-width with the same asymptotic balance of bias and variance.
    adaptive : bool, default False
        Let the width vary along the axis. The estimate then finds edges, keeps point masses apart, and says
        in its `notes` what it did. It chooses its own widths, so it takes no `h` or `kernel`. It cannot
        wrap round a period.

    Returns
    -------
    Estimate
        Draw its `x` and `density`, or call it. `selection.status` says whether to doubt a selector's h.

    Raises
    ------
    DataError
        If the selector fails on these data.

    Examples
    --------
    >>> import bwcore
    >>> x = [1.2, 1.9, 2.0, 2.3, 2.85, 6.1, 6.6, 7.0, 7.15, 7.9]
    >>> f = bwcore.kde(x, "sj", kernel="epanechnikov")
    >>> f.selection.method, round(f.width / f.h, 3), float(f(20))
    ('sj', 2.214, 0.0)

    >>> import numpy as np
    >>> f = bwcore.kde(np.random.default_rng(0).lognormal(size=500), adaptive=True)
    >>> bool(f.local_h(10) > 10 * f.local_h(0.3)), float(f.cdf(0))
    (True, 0.0)
    """
    sample = as_sample(sample)
    if flag("adaptive", adaptive):
        if not (isinstance(h, str) and isinstance(kernel, str) and (h, kernel) == ("auto", "gaussian")):
            raise DataError("The adaptive estimate chooses its own Gaussian widths. Leave out h and kernel.")
        if sample.period:
            raise DataError("The adaptive estimate cannot wrap round a period. Use one bandwidth.")
        return adaptive_estimate(sample)
    units, fixed = measurements_of(sample).axis.smoothed, WrappedEstimate if sample.period else FixedEstimate
    is_selector = isinstance(h, str) and not (units.is_time and h.lstrip(" .")[:1].isdigit())
    chosen = select(sample, str(h)) if is_selector else h
    if not isinstance(chosen, Selection):
        if measurements_of(sample).axis.units != units and isinstance(chosen, dt.timedelta | np.timedelta64):
            raise DataError("On a log scale the bandwidth is a plain number, in natural-log units.")
        bandwidth = positive_number("The bandwidth", units.span(chosen, "The bandwidth"))
        least, most = bandwidth_limits(measurements_of(sample), by_hand=True)
        if not least <= bandwidth <= most:
            said = units.length(bandwidth, "{:g}".format)
            raise DataError(f"The bandwidth {said} is out of all proportion to the data's spread.")
        return fixed(measurements_of(sample), bandwidth, kernel)
    if chosen.status == "failed":
        raise DataError(f"The selector {chosen.method!r} has no bandwidth for these data. {chosen.notes[0]}")
    return fixed(measurements_of(sample), units.carried(chosen.h, chosen._units), kernel, chosen)
