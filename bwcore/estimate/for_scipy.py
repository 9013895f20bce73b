"""A selector in the form that SciPy, seaborn and pandas take as `bw_method`."""

import inspect
import math
import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from bwcore.common.arguments import described
from bwcore.common.arrays import Floats
from bwcore.common.digits import brief
from bwcore.errors import DataError
from bwcore.sample import Sample
from bwcore.selectors.as_text import selector_arguments, selector_key
from bwcore.selectors.selection import select

_SAME_WEIGHT = 1e-12  # Relative. Shares that were computed in different ways differ by less.
_GO_BETWEENS = ("bwcore", "scipy", "seaborn", "pandas", "matplotlib")


def bw_method(method: str = "auto", **options: object) -> Callable[[Any], float]:
    """Make a selector the `bw_method` of SciPy's `gaussian_kde`, `seaborn.kdeplot` or `Series.plot.kde`.

    Each curve, so each hue and facet, then has the h that `select` gives for its own values and weights.
    Weights are sampling weights, as in SciPy, and equal ones count as none. With seaborn's `log_scale`
    the values are the logarithms, and its `bw_adjust` multiplies h.

    Parameters
    ----------
    method : str, default "auto"
        A selector as `select` names it, such as "sj" or "dpi:stages=3".
    **options
        The selector's options.

    Returns
    -------
    callable
        It takes a `gaussian_kde` and gives the factor that makes its kernel's standard deviation h.
        It raises DataError if the selector fails or the data have several dimensions, and gives a
        UserWarning with the reason if h is doubtful.

    Examples
    --------
    >>> import bwcore
    >>> from scipy.stats import gaussian_kde
    >>> x = [1.2, 1.9, 2.0, 2.3, 2.85, 6.1, 6.6, 7.0, 7.15, 7.9]
    >>> f = gaussian_kde(x, bw_method=bwcore.bw_method("silverman"))
    >>> round(f.covariance.item() ** 0.5, 3), round(bwcore.select(x, "silverman").h, 3)
    (1.506, 1.506)
    """
    if hasattr(method, "covariance_factor"):
        raise DataError("Call it to name a selector: bw_method=bwcore.bw_method(), with the parentheses.")
    return _Factor(*selector_arguments(method, options))


@dataclass(frozen=True, eq=False)
class _Factor:
    """A class, since a closure cannot be pickled."""

    name: str
    options: Mapping[str, Any]

    def __repr__(self) -> str:
        return f"bw_method({selector_key(self.name, dict(self.options))!r})"

    def __call__(self, estimator: Any) -> float:
        x, weights = _values_and_weights(estimator)
        found = select(Sample(x, weights=weights), self.name, **self.options)
        # The caller does not say which hue or facet this is, so the values must.
        which = f"the {len(x):,} values from {brief(x.min(), 4)} to {brief(x.max(), 4)}"
        reasons = " ".join(map(str, found.notes))
        if found.status == "failed":
            raise DataError(f"The selector {self.name!r} has no bandwidth for {which}. {reasons}")
        if found.status == "doubtful":
            text = f"The selector {self.name!r} gives a doubtful h = {brief(found.h, 4)} for {which}."
            warnings.warn(f"{text} {reasons}", stacklevel=_users_level())
        return found.h / math.sqrt(np.cov(x, aweights=weights))  # SciPy multiplies by this very sd.


def _values_and_weights(estimator: Any) -> tuple[Floats, Floats | None]:
    if not hasattr(estimator, "dataset"):
        raise DataError(
            f"This is for SciPy's gaussian_kde to call, and it was given {described(estimator)}. "
            "For the bandwidth of some values, use bwcore.select."
        )
    if (dimensions := len(estimator.dataset)) != 1:
        raise DataError(
            f"These data have {dimensions:,} dimensions, and the selectors are for one variable. "
            "Pass one flat column."
        )
    x = np.asarray(estimator.dataset[0], dtype=np.float64)
    weights = np.asarray(getattr(estimator, "weights", np.ones(len(x))))  # Matplotlib's has none.
    if not (np.isfinite(x).all() and np.isfinite(weights).all()):
        raise DataError("SciPy cannot smooth missing or infinite values or weights. Drop those rows first.")
    x, weights = x[weights != 0], weights[weights != 0]
    return x, None if np.ptp(weights) <= _SAME_WEIGHT * weights.max() else weights


def _users_level() -> int:
    """The `stacklevel` at which our caller's warning points to the user's own line."""
    frame, level = inspect.currentframe(), 0
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] in _GO_BETWEENS:
        frame, level = frame.f_back, level + 1
    return level
