"""The file that --output names: never the one being read, and replaced only by a whole one."""

import os
from contextlib import suppress
from pathlib import Path

from bwcore.errors import DataError


def check(output: Path, source: str, what: str, suffixes: tuple[str, ...]) -> None:
    """`what` is written, such as "report", in the format that the first of `suffixes` names."""
    with suppress(OSError):  # One of the two does not exist, so they differ.
        if os.path.samestat(output.stat(), os.fstat(0) if source == "-" else os.stat(source)):
            raise DataError(f"{output} is the file being read. Give --output another name.")
    usual = suffixes[0]
    if output.is_dir():
        raise DataError(f"{output} is a folder. Give --output a file's name, such as {what}{usual}.")
    # This also saves a data file that was named by a slip of the hand.
    if output.suffix.lower() not in suffixes:
        raise DataError(f"The {what} is {usual[1:].upper()}, so --output must end in {usual}; got {output}.")
    if not output.parent.is_dir():
        raise DataError(f"There is no folder {output.parent}.")


def replace(path: Path, content: bytes) -> None:
    """An earlier file stays whole until the new one is."""
    target = path.resolve()
    draft = target.with_name(f".bwcore-draft-{os.getpid()}")
    try:
        draft.write_bytes(content)
        draft.replace(target)
    except OSError as error:
        raise DataError(f"{path} cannot be written: {error.strerror}.") from error
    finally:
        with suppress(OSError):
            draft.unlink()
