"""The kernels, and the widths at which they smooth alike."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from bwcore.common.arrays import Floats
from bwcore.errors import DataError

KernelName = Literal["gaussian", "epanechnikov", "biweight", "triweight", "triangular", "cosine", "uniform"]

_WITHIN_CELL = (np.arange(16) - 7.5) / 16


def normal_density(x: Floats, sd: Floats | float = 1.0) -> Floats:
    return np.asarray(np.exp(-0.5 * (x / sd) ** 2) / (math.sqrt(2 * math.pi) * sd))


@dataclass(frozen=True)
class Kernel:
    """A density on [−1, 1], or the standard normal. `roughness` is ∫K² and `variance` is ∫u²K."""

    name: KernelName
    label: str
    profile: Callable[[Floats], Floats]
    roughness: float
    variance: float
    compact: bool = True

    def __call__(self, u: Floats) -> Floats:
        if not self.compact:
            return self.profile(u)
        return np.where(np.abs(u) <= 1, self.profile(np.minimum(np.abs(u), 1)), 0.0)

    def __reduce__(self) -> tuple[Callable[[str], "Kernel"], tuple[str]]:
        """By name, since a profile that is a lambda cannot be pickled."""
        return kernel_named, (self.name,)

    def width(self, h: float) -> float:
        """The half-width with the same asymptotic balance of bias and variance as a Gaussian of sd h."""
        return (
            float(h * (2 * math.sqrt(math.pi) * self.roughness / self.variance**2) ** 0.2)
            if self.compact
            else h
        )

    def taps(self, width: float, cell: float, reach: float) -> Floats:
        """K at whole cells from its centre. A Gaussian is cut off `reach` widths away."""
        half = math.ceil((1 if self.compact else reach) * width / cell)
        u = np.arange(-half, half + 1, dtype=np.float64) * (cell / width)
        if not self.compact:
            return self(u)
        # The mean over each cell keeps a jump or a kink from ringing.
        return np.asarray(self(u[:, None] + _WITHIN_CELL * (cell / width)).mean(axis=1))

    def sd(self, h: float) -> float:
        """The standard deviation of the kernel at that width."""
        return self.width(h) * math.sqrt(self.variance)


KERNELS: dict[str, Kernel] = {
    kernel.name: kernel
    for kernel in (
        Kernel(
            "gaussian",
            "Gaussian",
            normal_density,
            1 / (2 * math.sqrt(math.pi)),
            1.0,
            compact=False,
        ),
        Kernel("epanechnikov", "Epanechnikov", lambda u: 3 / 4 * (1 - u * u), 3 / 5, 1 / 5),
        Kernel("biweight", "Biweight", lambda u: 15 / 16 * (1 - u * u) ** 2, 5 / 7, 1 / 7),
        Kernel("triweight", "Triweight", lambda u: 35 / 32 * (1 - u * u) ** 3, 350 / 429, 1 / 9),
        Kernel("triangular", "Triangular", lambda u: 1 - u, 2 / 3, 1 / 6),
        Kernel(
            "cosine",
            "Cosine",
            lambda u: math.pi / 4 * np.cos(math.pi / 2 * u),
            math.pi**2 / 16,
            1 - 8 / math.pi**2,
        ),
        Kernel("uniform", "Uniform", lambda u: np.full_like(u, 0.5), 1 / 2, 1 / 3),
    )
}


GAUSSIAN = KERNELS["gaussian"]


def kernel_named(name: str) -> Kernel:
    if not isinstance(name, str) or name not in KERNELS:
        raise DataError(f"There is no kernel {name!r}. The kernels are {', '.join(KERNELS)}.")
    return KERNELS[name]
