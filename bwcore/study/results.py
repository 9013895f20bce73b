"""What a study has measured so far."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bwcore.common.arguments import check_kind, described
from bwcore.common.arrays import Floats
from bwcore.errors import DataError
from bwcore.study.settings import Study, check_study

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

    def failed(self) -> NDArray[np.bool_]:
        """For each replication, whether there was no answer. An adaptive curve has an error but no h."""
        return np.asarray(np.isnan(self.h) & np.isnan(self.ise))

    def answered(self) -> "Runs":
        """The replications in which the selector gave a bandwidth, or the adaptive estimate a curve."""
        keep = ~self.failed()
        return Runs(*(column[keep] for column in vars(self).values()))


class Results:
    """The finished replications of a study: all, some or none. `simulate` and `load` return it.

    `len` counts them, and iterating gives each in a fixed order.

    Parameters
    ----------
    study : Study
    replications : iterable of Replication, optional
        Those finished so far, such as other results of the same study.

    Attributes
    ----------
    study : Study
    complete, ready
        See each property.

    Examples
    --------
    >>> from bwcore.study import Results, Study, simulate
    >>> results = simulate(Study(["claw"], [100], ["cv", "sj"], replications=5), workers=1)
    >>> results.count("claw", 100), results.runs("claw", 100)["sj"].h.shape
    (5, (5,))
    >>> partial = Results(results.study)
    >>> partial.add(list(results)[:4])
    >>> list(partial.missing())
    [Task(density='claw', n=100, replication=5)]
    """

    def __init__(self, study: Study, replications: Iterable[Replication] = ()) -> None:
        check_study(study)
        self.study = study
        self._cells: dict[tuple[str, int], dict[int, Replication]] = {
            (density, n): {} for density in study.densities for n in study.sizes
        }
        self.add(replications)

    def add(self, replications: Iterable[Replication]) -> None:
        """Take in finished replications.

        Parameters
        ----------
        replications : iterable of Replication
            Of the same study. One that is already held is replaced.
        """
        check_kind("replications", replications, Iterable, "the items of other Results")
        for finished in replications:
            check_kind("Each replication", finished, Replication, "an item of other Results")
            density, n, number = finished.task
            self._cell(density, n)[number] = finished

    def __len__(self) -> int:
        return sum(map(len, self._cells.values()))

    def __iter__(self) -> Iterator[Replication]:
        for density, n in self._cells:
            yield from self._finished(density, n)

    @property
    def complete(self) -> bool:
        """Whether every sample is finished."""
        return len(self) == self.study.samples

    @property
    def ready(self) -> bool:
        """Whether every density and size has the two samples that a standard error needs."""
        return all(len(cell) > 1 for cell in self._cells.values())

    def count(self, density: str, n: int) -> int:
        """How many samples of one density and size are finished.

        Parameters
        ----------
        density : str
            One of `study.densities`.
        n : int
            One of `study.sizes`.

        Returns
        -------
        int
        """
        return len(self._cell(density, n))

    def missing(self) -> Iterator[Task]:
        """The samples still to run, round by round, so that partial results cover every cell evenly.

        Returns
        -------
        iterator of Task
            Each has a `density`, an `n` and a `replication`, counted from 1.
        """
        for number in range(1, self.study.replications + 1):
            for (density, n), cell in self._cells.items():
                if number not in cell:
                    yield Task(density, n, number)

    def runs(self, density: str, n: int) -> dict[str, Runs]:
        """Each selector's results for one density and size.

        Parameters
        ----------
        density : str
            One of `study.densities`.
        n : int
            One of `study.sizes`.

        Returns
        -------
        dict of str to Runs
            Arrays with an entry for each finished sample, such as `h`, `ise` and `mise`. NaN on failure.
            For "adaptive", `h` and `mise` are always NaN.
        """
        finished, selectors = self._finished(density, n), self.study.selectors
        measures = np.array([one.measures for one in finished]).reshape(-1, len(selectors), len(MEASURES))
        yardsticks = np.array([one.yardsticks for one in finished]).reshape(-1, len(YARDSTICKS))
        return {name: Runs(*measures[:, k].T, *yardsticks.T) for k, name in enumerate(selectors)}

    def _cell(self, density: str, n: int) -> dict[int, Replication]:
        try:
            return self._cells[density, n]
        except (KeyError, TypeError):
            raise DataError(
                f"The study has no density {described(density)} with n = {described(n)}."
            ) from None

    def _finished(self, density: str, n: int) -> list[Replication]:
        cell = self._cell(density, n).copy()  # another thread may be adding to it
        return [cell[number] for number in sorted(cell)]


def check_results(results: object) -> None:
    check_kind("results", results, Results, "what simulate or load returned")
