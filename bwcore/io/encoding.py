"""From bytes in any encoding to UTF-8."""

import codecs
import re

import charset_normalizer

from bwcore.errors import DataError
from bwcore.io.wording import quoted

# UTF-32's little-endian mark starts with UTF-16's, so it comes first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = [
    *("cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257", "cp874"),
    *("cp932", "gb18030", "cp949", "cp950", "euc_jp", "koi8_r", "cp866", "mac_roman", "cp850"),
]
_OTHER_FORMATS = {
    b"%PDF-": "a PDF document",
    b"\x89PNG": "an image",
    b"\xff\xd8\xff": "an image",
    b"GIF8": "an image",
    b"SQLite format": "an SQLite database",
    b"\x93NUMPY": "a NumPy array",
    b"\x89HDF": "an HDF5 file",
    b"$FL2": "an SPSS file",
    b"<stata_dta>": "a Stata file",
    b"ARROW1": "an Arrow file",
    b"{\\rtf": "a rich text document",
}
_MARKUP = re.compile(rb"\s*<(\?xml|!doctype|html|table)", re.IGNORECASE)
_CONTROL = re.compile(rb"[\x00-\x08\x0e-\x19\x1c-\x1e]")
_BEYOND_ASCII = re.compile(rb"[\x80-\xff]")
# In Western text, accents come one or two at a time and signs do not sit inside words.
_NOT_WESTERN = re.compile(
    r"[^\0-\x7f\xa0]{3}|[^\W\d_][^\0-\x7f\xa0À-ÿŒœŠšŽž’´–—°][^\W\d_]|[a-z][À-Þ]|[ƒ†‡ˆ˜¤¦¨¬¯¸]"
)
_HEAD = 65_536
_FORMATS = "Save the data as CSV, Excel, OpenDocument, Parquet or JSON."


def to_utf8(data: bytes, encoding: str | None) -> tuple[bytes, str, str]:
    """The text as UTF-8, the encoding that it had, and a phrase for that. Refuses what is not text."""
    for start, kind in _OTHER_FORMATS.items():
        if data.startswith(start):
            raise DataError(f"This is {kind}, which cannot be read. {_FORMATS}")
    encoding = encoding or _wide_encoding(data)
    if encoding:
        data, phrase = _recode(data, encoding), encoding.upper()
        _require_text(data)
    else:
        _require_text(data)
        data, encoding, phrase = _from_narrow(data)
    return data.removeprefix(codecs.BOM_UTF8), encoding, phrase


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    head = data[:_HEAD]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 and min(even, odd) < len(head) / 50:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _recode(data: bytes, encoding: str) -> bytes:
    try:
        return data.decode(encoding).encode()
    except UnicodeDecodeError as error:
        raise DataError(
            f"The file is not valid {encoding} text at byte {error.start + 1:,}: "
            "it is damaged, cut short, or in another encoding."
        ) from error
    except (LookupError, ValueError) as error:
        raise DataError(f"{quoted(encoding)} is not a text encoding. Try utf-8, utf-16 or cp1252.") from error


def _require_text(data: bytes) -> None:
    head = data[:_HEAD]
    if _MARKUP.match(head.removeprefix(codecs.BOM_UTF8)):
        raise DataError(f"This is an HTML or XML document, which cannot be read. {_FORMATS}")
    # Fixed-width exports pad a cell with a NUL or a few; a failed write leaves whole blocks of them.
    controls = _CONTROL.findall(re.sub(rb"(?<=[ -~])\0{1,255}(?=[,;\t\"\r\n])", b"", head))
    if len(controls) > 1 + len(head) / 50 or (b"\0" in data and bytes(256) in data):
        raise DataError(f"This is a binary or damaged file, not text. {_FORMATS}")


def _from_narrow(data: bytes) -> tuple[bytes, str, str]:
    try:
        if not data.isascii():
            data.decode()
        return data, "utf-8", "UTF-8"
    except UnicodeDecodeError:
        sample = _lines_beyond_ascii(data)
    as_utf8 = sample.decode(errors="replace")
    broken = as_utf8.count("\ufffd")
    if data.startswith(codecs.BOM_UTF8) or sum(not char.isascii() for char in as_utf8) >= 3 * broken:
        codecs.register_error("bwcore.cp1252", _as_cp1252)
        return data.decode(errors="bwcore.cp1252").encode(), "utf-8", "UTF-8, with stray bytes read as CP1252"
    encoding = "cp1252"
    western = sample.decode(encoding, errors="replace")
    if "\ufffd" in western or _NOT_WESTERN.search(western):
        match = charset_normalizer.from_bytes(sample, cp_isolation=_CODE_PAGES).best()
        encoding = match.encoding if match else encoding
    phrase = f"{encoding.upper()} (a guess; set the encoding if letters look wrong)"
    return data.decode(encoding, errors="replace").encode(), encoding, phrase


def _lines_beyond_ascii(data: bytes) -> bytes:
    """The digits of a data file would drown what little says which code page it is in."""
    lines: dict[bytes, None] = {}
    end = 0
    for _ in range(300):
        if not (match := _BEYOND_ASCII.search(data, end)):
            break
        start = max(end, match.start() - 40, data.rfind(b"\n", end, match.start()) + 1)
        end = min(match.start() + 2000, data.find(b"\n", match.start()) + 1 or len(data))
        lines[re.sub(rb"[\d.,;]{2,}", b" ", data[start:end])] = None
    return b"".join(lines)


def _as_cp1252(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", errors="replace"), error.end
