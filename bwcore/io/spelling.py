"""What one cell says: a number in some notation, "missing", a date, or other text."""

import re
import unicodedata
from dataclasses import dataclass, replace
from functools import lru_cache

BEYOND = {"below": "below a detection limit", "above": "above an upper limit"}

_MISSING = re.compile(
    r"|#?n[./]?[adv]\.?|[+-]?nan|nat|k\.a\.|\\n|not (available|applicable)|no data|[.…\-–—−?*_]{1,3}"
    r"|[(<]?(na|null|none|nil|missing|unknown|blank|undefined)[)>]?|:( [a-z]{1,3})?|\[[cuwxz]\]",
    re.IGNORECASE,
)
_SPREADSHEET_ERROR = re.compile(r"#[A-ZÄÖÜ/09]+[!?]|#{3,}|Err:\d{3}")
_INFINITE = re.compile(r"[+\-−]?(inf|infinity|∞)", re.IGNORECASE)
_CENSORED = re.compile(r"(?:ND ?)?([<≤＜>≥＞])=?\s*(.+)")
_LIMIT_NAME = re.compile(r"[LU]?LO[DQR]|[MI]?[DRQ]L|PQL|BG|NG|L[DQ]", re.IGNORECASE)
_UNDETECTED = re.compile(
    r"(?-i:ND)|B[DQ]L|BLO?[DQ]|no[nt][- ]?detect(ed)?|undetected|below (LO[DQ]|detection.*)", re.IGNORECASE
)
_MONTH = r"(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?"
_DATE_OR_TIME = re.compile(
    rf"\d{{1,4}}([-/.])\d\d?\1\d{{1,4}}\b|\d{{4}}-\d\d$|\d+:\d\d|\d+ days?,"
    rf"|\d\d?[ -]{_MONTH}[ -]\d|{_MONTH}[ -]\d",
    re.IGNORECASE,
)

_SYMBOL = r"[$¢-¥₠-⃀฿＄￥￡]"
_CODE = r"USD|EUR|GBP|CHF|JPY|CNY|RMB|INR|CAD|AUD|NZD|SEK|NOK|DKK|PLN|CZK|HUF|BRL|MXN|ZAR|RUB|KRW|HKD|SGD|TRY"
_CURRENCY = rf"(?:[A-Z]{{0,2}}{_SYMBOL}|{_CODE}|[Kk]r\.?|Fr\.|Rs\.?|zł|Kč|руб\.?|円|元)"
_NO_UNIT = r"st|nd|rd|th|[ap]m|[AP]M|[eE]|NA|N/A|NaN|nan"
_UNIT = rf"(?!(?:{_NO_UNIT})$)(?:°|℃|℉|‰|°?[^\W\d_]{{1,12}}(?:/[^\W\d_]{{1,6}})?[²³]?\.?)"
_MINUS = "-−–‒‐‑－﹣"
_SIGN = rf"[+＋{re.escape(_MINUS)}]"
_GROUPERS = " \u00a0\u202f\u2009'’"
_NUMBER = re.compile(
    rf"(?:'|=\"?)?(?P<before>{_CURRENCY}\s*)?(?P<open>\(\s*)?(?P<sign>{_SIGN}\s?)?"
    rf"(?P<inside>(?:{_CURRENCY}|%)\s*)?"
    rf"(?P<digits>[.,．]?\d(?:[\d.,．{_GROUPERS}]*\d)?\.?)(?P<exponent>[eEdD]{_SIGN}?\d+)?"
    rf"(?P<trailing>-)?(?P<early>\s*\))?\s*(?:(?P<after>{_CURRENCY}|[%％])|(?P<unit>{_UNIT}))?(?P<late>\s*\))?\"?"
)
_ACCOUNTING_ZERO = re.compile(rf"({_SYMBOL})\s*-|-\s*({_SYMBOL})")
# Statistics offices mark a value as provisional, estimated, revised, after a break, and so on.
_LETTERS = r"(?:[bcdefnprsuz]{1,3}|[EJPR])"
_FLAGGED = re.compile(
    rf"(?P<number>.*?[\d%])(?:\s*(?P<mark>[*#†‡§ᵃᵇᵉᵖʳᴱ]{{1,3}}|\[(?:{_LETTERS}|note \d+)\]|\({_LETTERS}\))"
    rf"|(?:\s+|(?<=[.,]\d)(?=[eprE]$)|(?<=[.,]\d\d)(?=[eprE]$))(?P<letters>{_LETTERS}))"
)
_UNIT_OR_FLAG = re.compile(r"[npu]?s|sec|[bcdfu]|[bcdfp]p?[sc]|E")
_LONGEST_NUMBER = 400


def _notation(decimal: str, thousands: str) -> re.Pattern[str]:
    # Groups of three, or the Indian 12,34,567. No grouped number starts with a zero.
    grouped = rf"(?!0)(?:\d{{1,3}}([{thousands}{_GROUPERS}])\d{{3}}(?:\1\d{{3}})*|\d\d?(?:,\d\d)+,\d{{3}})"
    if decimal == ",":
        grouped = grouped.replace(r"|\d\d?(?:,\d\d)+,\d{3}", "")
    return re.compile(rf"(?:\d*|{grouped})(?:[{decimal}]\d*)?")


_NOTATIONS = {".": _notation(".", ","), ",": _notation(",", ".")}


@dataclass(frozen=True)
class Spelling:
    """How a cell writes a number.

    marks: the decimal marks under which it is one: ".", ",", or both.
    digits: its digits and marks, which begin at character `start`; `exponent` follows them.
    symbol: a currency or percent sign. unit: any other word after the number.
    flag: a footnote mark after it. Letters are both `unit` and `flag` until `with_flags_settled` decides.
    """

    marks: str
    start: int
    digits: str
    exponent: str
    negative: bool
    bracketed: bool
    symbol: str
    unit: str
    flag: str = ""

    @property
    def two_way(self) -> bool:
        """Whether its value depends on the decimal mark, as that of 1,234 does."""
        return len(self.marks) == 2 and ("." in self.digits or "," in self.digits)


@lru_cache(maxsize=4096)
def _spell(cell: str) -> Spelling | None:
    if zero := _ACCOUNTING_ZERO.fullmatch(cell):
        return Spelling(".,", cell.index("-"), "0", "", False, False, zero[1] or zero[2], "")
    flagged = None if cell[-1:].isdigit() else _FLAGGED.fullmatch(cell)
    if flagged and (bare := _spell(flagged["number"])) and not bare.flag:
        return replace(bare, unit=flagged["letters"] or "", flag=flagged["letters"] or flagged["mark"])
    match = _NUMBER.fullmatch(cell)
    if match is None:
        return None
    bracketed = bool(match["open"])
    signs = [bracketed, bool(match["sign"]), bool(match["trailing"])]
    symbols = [match[part].strip() for part in ("before", "inside", "after") if match[part]]
    if bracketed != bool(match["early"]) + bool(match["late"]) or sum(signs) > 1 or len(symbols) > 1:
        return None
    digits = match["digits"].replace("．", ".")
    exponent = match["exponent"] or ""
    marks = "".join(mark for mark, notation in _NOTATIONS.items() if notation.fullmatch(digits))
    if exponent[:1] in ("d", "D") and exponent[1].isdigit():
        return None  # Fortran writes 1.5D+03; 12d3 is a label
    if exponent and len(marks) == 2 and not digits.isdigit():
        marks = "," if "," in digits else "."
    if not marks or (bracketed and match["unit"]):  # such as "(6 rows)"
        return None
    negative = any(signs) and (match["sign"] or "-")[0] in _MINUS
    symbol = unicodedata.normalize("NFKC", "".join(symbols))
    unit = match["unit"] or ""
    return Spelling(marks, match.start("digits"), digits, exponent, negative, bracketed, symbol, unit)


def spell(cell: str) -> Spelling | None:
    """How `cell` writes a number, or None if it is not one."""
    return _spell(cell) if len(cell) <= _LONGEST_NUMBER else None


def with_flags_settled(spellings: list[Spelling | None], counts: list[int]) -> list[Spelling | None]:
    """Letters after a column's numbers are flags, unless any of them may be a unit: 45 p beside £1.20."""
    numbers = [(s, count) for s, count in zip(spellings, counts, strict=True) if s]
    letters = {s.unit for s, _ in numbers if s.unit}
    if not letters:
        return spellings
    bare = sum(count for s, count in numbers if not s.unit) / sum(count for _, count in numbers)
    as_units = any((s.unit and not s.flag) or s.symbol not in ("", "%") for s, _ in numbers)
    as_units |= (not bare and len(letters) == 1) or (
        bare <= 0.2 and all(map(_UNIT_OR_FLAG.fullmatch, letters))
    )
    return [
        (replace(s, flag="") if as_units else replace(s, unit="")) if s and s.unit else s for s in spellings
    ]


def is_number(cell: str) -> bool:
    """Whether `cell` is a number with no word attached."""
    spelling = spell(cell)
    return spelling is not None and not spelling.unit


def is_missing(cell: str) -> bool:
    return _MISSING.fullmatch(cell) is not None and cell != "Na"  # sodium


def detection_limit(cell: str) -> tuple[str, str] | None:
    """For a cell such as <0.5, ND or 90+: "below" or "above", and the limit as it is written, or ""."""
    if _UNDETECTED.fullmatch(cell):
        return "below", ""
    match = _CENSORED.fullmatch(f">{cell[:-1]}" if cell.endswith("+") else cell)
    if match is None or not (spell(match[2]) or _LIMIT_NAME.fullmatch(match[2])):
        return None
    return "below" if match[1] in "<≤＜" else "above", match[2] if spell(match[2]) else ""


def is_date_or_time(cell: str) -> bool:
    return _DATE_OR_TIME.match(cell) is not None


def why_no_number(cell: str) -> str:
    if is_missing(cell):
        return "marked as missing" if cell else "empty"
    if _INFINITE.fullmatch(cell):
        return "infinite"
    if beyond := detection_limit(cell):
        return BEYOND[beyond[0]]
    return "spreadsheet error" if _SPREADSHEET_ERROR.fullmatch(cell) else "not a number"
