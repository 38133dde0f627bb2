"""Between the URIs of the protocol and the paths of this system."""

from __future__ import annotations

import os
import re
from contextlib import suppress
from pathlib import Path
from urllib.parse import unquote

_URI = re.compile(r"(?P<scheme>[^:/?#]+):(?://(?P<host>[^/?#]*))?(?P<path>[^?#]*)")
_DRIVE = re.compile(r"/?([A-Za-z]:)(?=[/\\]|$)")


def path_of(uri: str, windows: bool = os.name == "nt") -> str | None:
    """The file that a URI names, or None for a buffer that is not a file."""
    parts = _URI.match(uri)
    if not parts or parts["scheme"].lower() != "file":
        return None
    host, path = unquote(parts["host"] or ""), name_in(uri)
    if _DRIVE.fullmatch(host):  # `file://C:/x`, which some clients write
        path = f"/{host}{path}"
    elif host not in ("", "localhost"):
        path = f"//{host}{path}"
    if not windows:
        # A URI spells the bytes of a name, which the locale may read otherwise than as UTF-8.
        with suppress(UnicodeError):
            path = os.fsdecode(path.encode("utf-8", "surrogateescape"))
        return path
    drive = _DRIVE.match(path)
    return (drive[1].upper() + path[drive.end() :] if drive else path).replace("/", "\\")


def name_in(uri: str) -> str:
    """The path part of a URI of any scheme, which has the suffix if anything does."""
    parts = _URI.match(uri)
    return unquote(parts["path"], errors="surrogateescape") if parts else uri


def uri_of(path: str) -> str:
    return Path(os.path.abspath(path)).as_uri()
