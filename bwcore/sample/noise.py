"""What counts as one observation, and so where |φ̃|² settles when there is no signal."""

from dataclasses import dataclass, replace

from bwcore.sample.clusters import Clusters

_FEWEST = 2.0  # No spread can be measured on less.


@dataclass(frozen=True)
class Noise:
    """rows: how many rows of equal weight the sample is worth: n, or 1/Σw² with weights.

    copies: how many of those rows make one observation.
    allows_for_ties: whether `copies` accounts for the repeats and heaps, which then need no warning.
    clusters: the rows that are not independent of one another. They raise the floor by an amount that
        depends on the frequency, which `Spectrum.floor` measures.
    """

    rows: float
    copies: float = 1.0
    allows_for_ties: bool = False
    clusters: Clusters | None = None

    @property
    def n(self) -> float:
        """The number of observations, which are independent unless there are `clusters`."""
        return max(self.rows / self.copies, min(self.rows, _FEWEST))

    @property
    def floor(self) -> float:
        """The mean of |φ̃(λ)|² at frequencies where the density has no detail, for independent rows."""
        return 1 / self.n

    @property
    def is_series(self) -> bool:
        return self.clusters is not None and self.clusters.block is not None

    def with_copies(self, copies: float) -> "Noise":
        return replace(self, copies=copies, allows_for_ties=True)
