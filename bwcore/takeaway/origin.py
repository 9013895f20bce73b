"""Where a sample came from, which the Sample itself does not know."""

from dataclasses import dataclass

from bwcore.notes import Note


@dataclass(frozen=True)
class Origin:
    """All text is plain, and may be anything that a file held."""

    name: str  # of the file, data set or density
    column: str = "x"
    counts: str | None = None  # the column of counts
    weights: str | None = None  # the column of sampling weights
    aside: tuple[float, ...] = ()  # values left out wherever they occur
    notes: tuple[Note, ...] = ()  # on reading the file; the Sample has its own

    @property
    def factors(self) -> list[str]:
        """The columns whose product is a row's share of the estimate."""
        return [column for column in (self.counts, self.weights) if column is not None]
