"""Users' text in Streamlit's Markdown."""

import re

_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
# Streamlit finds bare links, emoji codes and arrows after escapes are resolved. A word joiner breaks them up.
_STILL_ACTIVE = re.compile(r"(?<=[:@])(?=\S)|(?<=www)(?=\.)|(?<=[-<>~])(?=[->=])", re.IGNORECASE)


def markdown_text(text: object) -> str:
    """`text` as Streamlit must be given it to show it literally, on one line, in any label or message."""
    inert = _STILL_ACTIVE.sub("\N{WORD JOINER}", " ".join(str(text).split()))
    return _PUNCTUATION.sub(r"\\\g<0>", inert)
