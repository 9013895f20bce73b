"""The smoothed bootstrap on bin counts, whose cost does not depend on n."""

from collections.abc import Callable, Iterator

import numpy as np

from bwcore.common.arguments import whole_number
from bwcore.common.arrays import Floats

Progress = Callable[[float], None]

MOST_RESAMPLES = 100_000
_CELLS_AT_ONCE = 2**18


def checked_resamples(resamples: object) -> int:
    return whole_number("resamples", resamples, 20, MOST_RESAMPLES)


def resampled_masses(
    mass: Floats, squares: Floats, resamples: int, generator: np.random.Generator, progress: Progress | None
) -> Iterator[Floats]:
    """Batches of resamples, a row each, of the mass in every cell.

    A draw that lands in a cell weighs squares / mass, so heavy weights are as noisy as in the data.
    """
    used = np.flatnonzero((mass > 0) & (squares > 0))
    weight = squares[used] / mass[used]
    expected = mass[used] / weight
    draws = max(2, round(expected.sum()))
    batch = max(1, _CELLS_AT_ONCE // len(mass))
    for done in range(0, resamples, batch):
        size = min(batch, resamples - done)
        drawn = generator.multinomial(draws, expected / expected.sum(), size) * weight
        cells = np.zeros((size, len(mass)))
        cells[:, used] = drawn / drawn.sum(axis=1, keepdims=True)
        yield cells
        if progress:
            progress((done + size) / resamples)
