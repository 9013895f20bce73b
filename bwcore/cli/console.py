"""Text that is safe to print on any terminal."""

import codecs
import io
import sys
import unicodedata

_ERROR_HANDLER = "bwcore.spell_out"
_IN_ASCII = {
    **dict.fromkeys("–—−", "-"),
    **dict.fromkeys("‘’", "'"),
    **dict.fromkeys("“”", '"'),
    **dict(zip("×·≤≥≈±∞²√", ["x", "*", "<=", ">=", "~", "+/-", "inf", "^2", "sqrt"], strict=True)),
    **dict(zip("λΛσφχ", ["lambda", "Lambda", "sigma", "phi", "chi"], strict=True)),
}
_DIRECTION_CONTROLS = {"LRE", "RLE", "LRO", "RLO", "PDF", "LRI", "RLI", "FSI", "PDI"}


def printable(text: str) -> str:
    """`text` on one line, with control characters spelled out so that a file cannot drive the terminal."""
    return "".join(ascii(char)[1:-1] if _is_control(char) else char for char in text)


def tolerate_any_encoding() -> None:
    """Make the standard streams spell out what their encoding lacks, instead of raising."""
    codecs.register_error(_ERROR_HANDLER, _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=_ERROR_HANDLER)


def _is_control(char: str) -> bool:
    return (
        unicodedata.category(char) in ("Cc", "Zl", "Zp")
        or unicodedata.bidirectional(char) in _DIRECTION_CONTROLS
    )


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    return "".join(map(_in_ascii, error.object[error.start : error.end])), error.end


def _in_ascii(char: str) -> str:
    unaccented = unicodedata.normalize("NFKD", char).encode("ascii", "ignore").decode()
    return _IN_ASCII.get(char) or unaccented or ascii(char)[1:-1]
