"""Where a sample came from, which the Sample itself does not know."""

from dataclasses import dataclass

from bwcore.io.detection_limits import BeyondLimit
from bwcore.io.request import Prepared, Request, SetAside
from bwcore.notes import Note
from bwcore.takeaway.values_file import ValuesFile


@dataclass(frozen=True)
class Origin:
    """All text is plain, and may be anything that a file held."""

    name: str  # of the file, data set or density
    request: Request
    values: ValuesFile
    aside: tuple[SetAside, ...]
    notes: tuple[Note, ...]  # on reading the file; the Sample has its own
    beyond: tuple[BeyondLimit, ...] = ()

    @staticmethod
    def of(name: str, prepared: Prepared) -> "Origin":
        return Origin(
            name, prepared.request, ValuesFile.of(prepared), prepared.aside, prepared.notes, prepared.beyond
        )

    @property
    def column(self) -> str:
        return self.request.column

    @property
    def factors(self) -> list[str]:
        return self.values.factors
