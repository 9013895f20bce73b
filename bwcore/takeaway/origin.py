"""Where a sample came from, which the Sample itself does not know."""

import math
from dataclasses import dataclass, replace

from bwcore.common.phrases import listed
from bwcore.groups import Groups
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
    by: str | tuple[str, ...] = ()  # the column that groups the values, or the columns side by side

    @staticmethod
    def of(name: str, prepared: Prepared) -> "Origin":
        return Origin(
            name, prepared.request, ValuesFile.of(prepared), prepared.aside, prepared.notes, prepared.beyond
        )

    @staticmethod
    def of_groups(name: str, prepared: Prepared, by: str | tuple[str, ...], groups: Groups) -> "Origin":
        request, values = prepared.request, ValuesFile.of_groups(prepared, by, groups)
        if isinstance(by, str):
            return Origin(name, request, values, prepared.aside, prepared.all_notes, prepared.beyond, by)
        # What was found in the request's own column says nothing of the others.
        aside = tuple(SetAside(value, math.nan) for value in request.aside)
        notes = (*(prepared.table.notes if prepared.table else ()), *prepared.about_cells(by))
        return Origin(name, replace(request, column="Value"), values, aside, notes, by=by)

    @property
    def subject(self) -> str:
        if isinstance(self.by, str):
            return f"“{self.column}” by “{self.by}”"
        return listed([f"“{name}”" for name in self.by or [self.column]])

    @property
    def column(self) -> str:
        return self.request.column

    @property
    def factors(self) -> list[str]:
        return self.values.factors
