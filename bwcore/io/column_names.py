"""The names of a table's columns, as they are shown and as they may be typed."""

import unicodedata


def loosely(name: str) -> str:
    """The same for names that differ only in letter case, blanks or underscores."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().replace("_", " ").split())


def unique_names(names: list[str]) -> tuple[str, ...]:
    tidy = [" ".join(unicodedata.normalize("NFC", name).split()) for name in names]
    given = set(tidy)
    unique: dict[str, None] = {}
    for position, name in enumerate(tidy, 1):
        stem = name or f"column {position}"
        candidate, copy = stem, 1
        while candidate in unique or (candidate != name and candidate in given):
            copy += 1
            candidate = f"{stem} ({copy})"
        unique[candidate] = None
    return tuple(unique)
