"""What a study has measured so far."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from bwcore.common.arrays import Floats
from bwcore.study.settings import Study

# Per selector. NaN where it does not apply: a formula has no solutions, and few protocols draw a band.
MEASURES = ("h", "ise", "mise", "solutions", "endpoint", "covered")
# Per sample.
YARDSTICKS = ("h_mise", "least_mise", "ise_at_h_mise", "h_ise", "least_ise")


class Task(NamedTuple):
    """One sample of a study. Replications count from 1."""

    density: str
    n: int
    replication: int


class Replication(NamedTuple):
    """What every selector made of one sample."""

    task: Task
    measures: Floats  # selectors by MEASURES
    statuses: tuple[str, ...]
    notes: tuple[str, ...]  # the kinds of each selector's notes, joined by spaces
    yardsticks: tuple[float, ...]
    version: str


@dataclass(frozen=True)
class Runs:
    """One selector on the finished samples of one density and size, in order of replication."""

    h: Floats
    ise: Floats
    mise: Floats
    solutions: Floats
    endpoint: Floats
    covered: Floats
    h_mise: Floats
    least_mise: Floats
    ise_at_h_mise: Floats
    h_ise: Floats
    least_ise: Floats

    def answered(self) -> "Runs":
        """The replications in which the selector gave a bandwidth."""
        keep = ~np.isnan(self.h)
        return Runs(*(column[keep] for column in vars(self).values()))


class Results:
    """The finished replications of a study, which may be all, some or none of them."""

    def __init__(self, study: Study, replications: Iterable[Replication] = ()) -> None:
        self.study = study
        self._cells: dict[tuple[str, int], dict[int, Replication]] = {
            (density, n): {} for density in study.densities for n in study.sizes
        }
        self.add(replications)

    def add(self, replications: Iterable[Replication]) -> None:
        for finished in replications:
            density, n, number = finished.task
            self._cells[density, n][number] = finished

    def __len__(self) -> int:
        return sum(map(len, self._cells.values()))

    def __iter__(self) -> Iterator[Replication]:
        for density, n in self._cells:
            yield from self._finished(density, n)

    @property
    def complete(self) -> bool:
        return len(self) == self.study.samples

    @property
    def ready(self) -> bool:
        """Whether every density and size has the two samples that a standard error needs."""
        return all(len(cell) > 1 for cell in self._cells.values())

    def count(self, density: str, n: int) -> int:
        return len(self._cells[density, n])

    def missing(self) -> Iterator[Task]:
        """The samples still to run, round by round, so that partial results cover every cell evenly."""
        for number in range(1, self.study.replications + 1):
            for (density, n), cell in self._cells.items():
                if number not in cell:
                    yield Task(density, n, number)

    def runs(self, density: str, n: int) -> dict[str, Runs]:
        """Each selector's results for one density and size."""
        finished, selectors = self._finished(density, n), self.study.selectors
        measures = np.array([one.measures for one in finished]).reshape(-1, len(selectors), len(MEASURES))
        yardsticks = np.array([one.yardsticks for one in finished]).reshape(-1, len(YARDSTICKS))
        return {name: Runs(*measures[:, k].T, *yardsticks.T) for k, name in enumerate(selectors)}

    def _finished(self, density: str, n: int) -> list[Replication]:
        cell = self._cells[density, n].copy()  # another thread may be adding to it
        return [cell[number] for number in sorted(cell)]
