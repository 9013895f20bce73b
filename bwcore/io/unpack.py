"""Compressed files, opened within the limits."""

import bz2
import gzip
import io
import lzma
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import IO

import numpy as np

from bwcore.errors import DataError
from bwcore.io import limits
from bwcore.io.wording import listed

Opener = Callable[[], IO[bytes] | io.BufferedIOBase]

_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
_WORKBOOK_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
_CHUNK = limits.MEGABYTE // 4
_KEPT_WHILE_MEASURING = 64 * limits.MEGABYTE


def unpack(data: bytes) -> tuple[bytes, str]:
    """The file inside, and the name of its packing; `data` and "" if it has none or is a workbook."""
    if data.startswith(b"\x1f\x8b"):
        return _inflate(lambda: gzip.open(io.BytesIO(data)), "gzip"), "gzip"
    if data.startswith(b"BZh") and data[4:10] == b"1AY&SY":
        return _inflate(lambda: bz2.open(io.BytesIO(data)), "bzip2"), "bzip2"
    if data.startswith(b"\xfd7zXZ\0"):
        return _inflate(lambda: lzma.open(io.BytesIO(data)), "xz"), "xz"
    if not data.startswith(_ZIP) or is_zipped_workbook(data):
        return data, ""
    archive = _archive(data)
    names = [n for n in archive.namelist() if not n.endswith(("/", ".DS_Store")) and "__MACOSX/" not in n]
    if len(names) != 1:
        held = f"several files ({listed(names, 4)})" if names else "no file"
        raise DataError(f"This zip archive holds {held}, and is not a spreadsheet. Give one data file.")
    return _inflate(lambda: archive.open(names[0]), "zip"), "zip"


def is_zipped_workbook(data: bytes) -> bool:
    return data.startswith(_ZIP) and not _WORKBOOK_PARTS.isdisjoint(_archive(data).namelist())


def _archive(data: bytes) -> zipfile.ZipFile:
    with _reporting_damage("zip archive or spreadsheet"):
        archive = zipfile.ZipFile(io.BytesIO(data))
    limits.check_unpacked_size(sum(member.file_size for member in archive.infolist()))
    if any(member.flag_bits & 1 for member in archive.infolist()):
        raise DataError("The zip archive is protected by a password. Unpack it first.")
    return archive


def _inflate(opener: Opener, packing: str) -> bytes:
    """A stream does not state its size, so a large one is measured before it is kept."""
    chunks: list[bytes] = []
    size = lines = separators = 0
    with _reporting_damage(f"{packing} file"):
        with opener() as stream:
            while chunk := stream.read(_CHUNK):
                size += len(chunk)
                lines += _count(chunk, b"\n")
                separators += _count(chunk, b",;\t|")
                limits.check_unpacked_size(size)
                limits.check_lines(lines)
                limits.check_values(separators // 3)  # a value may hold a comma or two of its own
                if size > _KEPT_WHILE_MEASURING and chunk == bytes(_CHUNK):
                    raise DataError(f"The {packing} file holds binary or damaged data, not a table.")
                if size <= _KEPT_WHILE_MEASURING:
                    chunks.append(chunk)
        if size <= _KEPT_WHILE_MEASURING:
            return b"".join(chunks)
        chunks.clear()
        with opener() as stream:
            return stream.read(size)


def _count(chunk: bytes, marks: bytes) -> int:
    chars = np.frombuffer(chunk, np.uint8)
    return sum(int(np.count_nonzero(chars == mark)) for mark in marks if mark in chunk)


@contextmanager
def _reporting_damage(kind: str) -> Iterator[None]:
    try:
        yield
    except DataError:
        raise
    except (
        OSError,
        EOFError,
        ValueError,
        RuntimeError,
        zlib.error,
        lzma.LZMAError,
        zipfile.BadZipFile,
    ) as error:
        raise DataError(f"The {kind} is damaged or cut short. Export or copy it again.") from error
