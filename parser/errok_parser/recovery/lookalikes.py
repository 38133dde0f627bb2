"""Whether one token is a likely slip for another."""

from __future__ import annotations


def looks_like(found: str, wanted: str) -> bool:
    """One letter is wrong, lost, extra or swapped; the two share a key, as `:` and `;` do; or
    they are `=` and `==`."""
    if {found, wanted} in ({":", ";"}, {"=", "=="}):
        return True
    if len(wanted) < 3 or len(found) < 2 or abs(len(found) - len(wanted)) > 1:
        return False
    found, wanted = found.lower(), wanted.lower()
    same = 0
    while same < min(len(found), len(wanted)) and found[same] == wanted[same]:
        same += 1
    found, wanted = found[same:], wanted[same:]
    swapped = found[1::-1] + found[2:]
    return wanted in (found[1:], swapped) or wanted[1:] in (found, found[1:])
