"""Where a sample came from, which the Sample itself does not know."""

from dataclasses import dataclass

from bwcore.io.request import Prepared, Request, SetAside
from bwcore.notes import Note


@dataclass(frozen=True)
class Origin:
    """All text is plain, and may be anything that a file held."""

    name: str  # of the file, data set or density
    request: Request = Request()  # noqa: RUF009 (it is frozen)
    aside: tuple[SetAside, ...] = ()
    notes: tuple[Note, ...] = ()  # on reading the file; the Sample has its own

    @staticmethod
    def of(name: str, prepared: Prepared) -> "Origin":
        return Origin(name, prepared.request, prepared.aside, prepared.notes)

    @property
    def column(self) -> str:
        return self.request.column

    @property
    def factors(self) -> list[str]:
        return self.request.factors

    @property
    def dropped(self) -> list[float]:
        """The floats that code must leave out, testing for exact equality, to be left with the same rows."""
        return [spelling for one in self.aside for spelling in one.spellings]
