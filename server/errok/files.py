"""Reading and writing text files as people save them.

Only regular files are read, so no path can lead to a device or hang on a pipe. Line endings are
kept, and text that was not changed is written back byte for byte.
"""

from __future__ import annotations

import codecs
import os
import stat
from typing import BinaryIO, NamedTuple

from errok.limits import MAX_FILE_SIZE, TOO_LARGE

# UTF-32's little-endian mark starts with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_SAMPLE_SIZE = 4096
_TEXT_BYTES = bytes(range(0x20, 0x100)) + b"\t\n\v\f\r\x1a\x1b"


class UnreadableError(OSError):
    """Its message says why, in words for the user, without the path."""


class MissingFileError(UnreadableError):
    """There is nothing at the path."""


class SavedText(NamedTuple):
    text: str  # without the byte-order mark
    encoding: str = "utf-8"
    mark: bytes = b""

    def encode(self, text: str) -> bytes:
        """Other text, saved the way that this was."""
        return self.mark + text.encode(self.encoding)


def read_file(path: str | os.PathLike[str]) -> SavedText:
    try:
        _require_regular(os.stat(path))
        # Checked again once open, and opened without waiting, in case the path has changed since.
        with open(path, "rb", opener=_open_without_waiting) as stream:
            _require_regular(os.fstat(stream.fileno()))
            return read_stream(stream)
    except UnreadableError:
        raise
    except (FileNotFoundError, NotADirectoryError) as error:
        raise MissingFileError("no such file") from error
    except (OSError, ValueError) as error:
        raise UnreadableError(reason_of(error)) from error


def read_text(path: str | os.PathLike[str]) -> str:
    return read_file(path).text


def read_stream(stream: BinaryIO) -> SavedText:
    data = stream.read(MAX_FILE_SIZE + 1) or b""
    if len(data) > MAX_FILE_SIZE:
        raise UnreadableError(TOO_LARGE)
    return decode(data)


def reason_of(error: Exception) -> str:
    reason = getattr(error, "strerror", None) or str(error)
    return reason[:1].lower() + reason[1:]


def _open_without_waiting(path: str, flags: int) -> int:
    return os.open(path, flags | getattr(os, "O_NONBLOCK", 0))


def _require_regular(status: os.stat_result) -> None:
    if stat.S_ISDIR(status.st_mode):
        raise UnreadableError("a folder, not a file")
    if not stat.S_ISREG(status.st_mode):
        raise UnreadableError("not a regular file")


def decode(data: bytes) -> SavedText:
    """Tries the byte-order mark, UTF-16 without one, UTF-8, Windows-1252 and Latin-1."""
    mark, declared = next(((m, name) for m, name in _MARKS if data.startswith(m)), (b"", None))
    body = data[len(mark) :]
    wide = declared if declared not in (None, "utf-8") else _unmarked_utf16(body)
    if wide:
        try:
            return SavedText(body.decode(wide), wide, mark)
        except UnicodeDecodeError:
            raise UnreadableError(f"not valid {wide[:6].upper()} text") from None
    if _is_binary(body):
        raise UnreadableError("a binary file, not text")
    for encoding in ("utf-8", "cp1252"):
        try:
            return SavedText(body.decode(encoding), encoding, mark)
        except UnicodeDecodeError:
            continue
    return SavedText(body.decode("latin-1"), "latin-1", mark)


def _unmarked_utf16(data: bytes) -> str | None:
    """Source text is mostly ASCII, so in UTF-16 most of every other byte is 0."""
    if len(data) % 2:
        return None
    even, odd = data[:_SAMPLE_SIZE:2], data[1:_SAMPLE_SIZE:2]
    for high, low, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if high.count(0) * 2 > len(high) and _control_count(low) * 10 < len(low):
            return encoding
    return None


def _is_binary(data: bytes) -> bool:
    """A stray control character, even NUL, is a slip in a text; many of them are not."""
    sample = data[:_SAMPLE_SIZE]
    controls = _control_count(sample)
    if 0 in sample:
        return controls > 1 and controls * 100 > len(sample)
    return controls > 8 and controls * 20 > len(sample)


def _control_count(data: bytes) -> int:
    return len(data.translate(None, _TEXT_BYTES))


def write_atomically(path: str | os.PathLike[str], data: bytes) -> None:
    """Replaces an existing file's content, keeping its permissions and any link to it."""
    import tempfile

    target = os.path.realpath(path)
    permissions = stat.S_IMODE(os.stat(target).st_mode)
    if not permissions & (stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH):
        raise PermissionError("read-only, so it is left as it is")  # a rename would not ask
    handle, temporary = tempfile.mkstemp(dir=os.path.dirname(target), prefix=".errok-")
    try:
        with open(handle, "wb") as stream:
            stream.write(data)
            stream.flush()
            os.fsync(handle)
        os.chmod(temporary, permissions)
        os.replace(temporary, target)
    except BaseException:
        os.unlink(temporary)
        raise
