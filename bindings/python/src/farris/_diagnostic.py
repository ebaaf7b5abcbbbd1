"""Notes, warnings and skipped inputs, in a form that a program can act on."""

import dataclasses
from collections.abc import Mapping
from typing import Any


@dataclasses.dataclass(frozen=True)
class Diagnostic:
    """Something that the library has to say besides the result."""

    kind: str
    """A word that stays the same in every release, such as "weak_root"."""
    severity: str
    """One of "note", "warning" and "error". An error is an input that was skipped."""
    text: str
    advice: str | None
    """What to do about it."""
    file: str | None
    line: int | None


def read_diagnostics(record: Mapping[str, Any]) -> list[Diagnostic]:
    columns = ("kinds", "severities", "texts", "advice", "files", "lines")
    rows = zip(*(record[f"diagnostic_{column}"] for column in columns), strict=True)
    return [
        Diagnostic(kind, severity, text, advice or None, file or None, int(line) or None)
        for kind, severity, text, advice, file, line in rows
    ]
