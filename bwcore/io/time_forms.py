"""The ways in which a date, a clock time or a duration is written. Python and Arrow share the patterns."""

import re
from dataclasses import dataclass
from functools import cached_property

# In English, German, French, Spanish, Italian, Portuguese and Dutch.
_MONTH_NAMES = (
    "jan january januar jän jänner janv janvier ene enero gen gennaio janeiro januari",
    "feb february februar févr fév février febrero febbraio fev fevereiro februari",
    "mar march mär märz mrz mars marzo março mrt maart",
    "apr april avr avril abr abril aprile",
    "may mai mayo mag maggio maio mei",
    "jun june juni juin junio giu giugno junho",
    "jul july juli juil juillet julio lug luglio julho",
    "aug august août ago agosto augustus",
    "sep sept september septembre septiembre set settembre setembro",
    "oct october okt oktober octobre octubre ott ottobre out outubro",
    "nov november novembre noviembre novembro",
    "dec december dez dezember déc décembre dic diciembre dicembre dezembro",
)
MONTH_NUMBERS = {name: at for at, names in enumerate(_MONTH_NAMES, 1) for name in names.split()}

_NAME = rf"(?P<name>{'|'.join(MONTH_NUMBERS)})\.?"
_YEAR, _ANY_YEAR = r"(?P<year>[12]\d{3})", r"(?P<year>[12]\d{3}|\d\d)"
_DAY, _MONTH = r"(?P<day>\d\d?)(?:st|nd|rd|th|er)?", r"(?P<month>\d\d?)"
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +)?"
_SECOND = r"(?P<second>[0-5]\d(?:[.,]\d+)?)"
_HALF = r"(?:[ \xa0" "\u202f" r"]?(?P<half>[ap])\.?m\.?)"
AFTER_HOUR = rf"(?::(?P<minute>[0-5]\d(?:[.,]\d+)?)(?::{_SECOND})?)?{_HALF}?"
OFFSET = r"[+-]\d\d?(?::?[0-5]\d)?"
_CLOCK = rf"(?P<hour>\d\d?){AFTER_HOUR}"
_ZONE = rf" ?(?P<zone>z|(?-i:[A-Z]{{2,4}}T|UTC))? ?(?P<offset>{OFFSET})?"
_THEN_CLOCK = rf"(?:(?:t|,? +| at | - ){_CLOCK}{_ZONE})?"
_AMOUNT = r"\d+(?:\.\d+)?"
_LONGEST = 64


@dataclass(frozen=True)
class Form:
    """family: "date", "month", "clock" or "length". A whole column is read by one form."""

    family: str
    body: str

    @property
    def pattern(self) -> str:
        return f"(?i)^(?:{self.body})$"

    @cached_property
    def _compiled(self) -> re.Pattern[str]:
        return re.compile(self.pattern, re.ASCII)

    def fits(self, cell: str) -> bool:
        match = self._compiled.match(cell) if len(cell) <= _LONGEST else None
        if match is None:
            return False
        parts = match.groupdict()
        bare_hour = parts.get("hour") and not (parts["minute"] or parts.get("half") or "T" in cell)
        return not bare_hour and any(part for key, part in parts.items() if key != "sign")


def _date(body: str) -> Form:
    return Form("date", _WEEKDAY + body + _THEN_CLOCK)


ISO = _date(rf"(?P<year>\d{{4}})[-/]{_MONTH}[-/]{_DAY}")
# Not among the forms of a single cell, where it is a number.
DIGITS = Form("date", r"(?P<year>(?:18|19|20)\d\d)(?P<month>\d\d)(?P<day>\d\d)")
FORMS = (
    ISO,
    # `first` and `middle` are the day and the month, in an order that the column must settle.
    _date(rf"(?P<first>\d\d?)[-/](?P<middle>\d\d?)[-/]{_ANY_YEAR}"),
    _date(rf"(?P<first>\d\d?)\. ?(?P<middle>\d\d?)\. ?{_YEAR}"),
    # Between points, short parts must be padded: 1.2.10 and 2024.1.3 are versions.
    _date(r"(?P<first>\d\d)\.(?P<middle>\d\d)\.(?P<year>\d\d)"),
    _date(rf"{_YEAR}\. ?(?P<month>\d\d)\. ?(?P<day>\d\d)\.?"),
    _date(rf"{_YEAR}[年년] ?{_MONTH}[月월] ?{_DAY}[日일]"),
    _date(rf"{_DAY}(?:\.? |[-/.]| de | of )?{_NAME}(?:,? |[-/]| de )?{_ANY_YEAR}"),
    Form("date", rf"{_DAY}/?{_NAME}/?{_ANY_YEAR}:{_CLOCK}{_ZONE}"),  # as web servers and SAS write
    _date(rf"{_NAME}[-/ ] ?{_DAY}(?:,? |[-/]){_ANY_YEAR}"),
    _date(rf"{_YEAR}[-/ ]{_NAME}[-/ ]{_DAY}"),
    Form("date", rf"{_WEEKDAY}{_NAME} +{_DAY} {_CLOCK}{_ZONE} {_YEAR}"),
    Form(
        "date",
        rf"{_YEAR}(?P<month>\d\d)(?P<day>\d\d)t(?P<hour>\d\d)(?P<minute>[0-5]\d){_SECOND}?{_ZONE}",
    ),
    Form("date", rf"{_YEAR}-?w(?P<week>\d\d)(?:-?(?P<weekday>[1-7]))?"),
    Form("month", rf"{_YEAR}(?:[-/]|-?m)(?P<month>\d\d)"),
    Form("month", rf"{_MONTH}[-/]{_YEAR}"),
    Form("month", rf"{_NAME}(?:,? |[-/])?{_YEAR}"),
    Form("month", rf"{_NAME}-(?P<year>\d\d)"),
    Form("month", rf"{_YEAR}[- ]{_NAME}"),
    Form("month", rf"{_YEAR}[- ]?q(?P<quarter>[1-4])"),
    Form("month", rf"q(?P<quarter>[1-4])[- ]{_YEAR}"),
    # Two parts or three. Python and pandas put whole days in front, with a sign of their own.
    Form(
        "clock",
        r"(?:(?P<days>-?\d{1,6}) days?,? \+?|(?P<sign>[-−+]))?(?P<hour>\d{1,5})" + AFTER_HOUR,
    ),
    Form(
        "length",
        rf"(?P<sign>-)?(?:(?P<days>{_AMOUNT}) ?d(?:ays?)?,? ?)?(?:(?P<hours>{_AMOUNT}) ?h(?:ours?|rs?)?,? ?)?"
        rf"(?:(?P<minutes>{_AMOUNT}) ?m(?:in(?:ute)?s?)?,? ?)?(?:(?P<second>{_AMOUNT}) ?s(?:ec(?:ond)?s?)?)?",
    ),
    Form(
        "length",
        rf"(?P<sign>-)?p(?:(?P<days>{_AMOUNT})d)?"
        rf"(?:t(?:(?P<hours>{_AMOUNT})h)?(?:(?P<minutes>{_AMOUNT})m)?(?:(?P<second>{_AMOUNT})s)?)?",
    ),
)


def form_of(cell: str) -> Form | None:
    """The first form that a cell has. It may still be no real date, like 31 February."""
    return next((form for form in FORMS if form.fits(cell)), None)
