"""The library's statuses as exceptions, and its warnings as Python's."""

import inspect
import os
import warnings
from collections.abc import Iterable


class FarrisError(Exception):
    """An error from the library. The call that raised it has changed nothing."""

    status: str = "invalid_argument"
    """The name of the C status, such as "bad_input"."""
    file: str | None = None
    line: int | None = None


class InvalidArgumentError(FarrisError, ValueError):
    """An unknown option, or a bad value."""


class BadInputError(FarrisError, ValueError):
    """Data that cannot be used, or a taxon that the data lack."""


class FileError(FarrisError, OSError):
    """A file could not be read or written."""


class OutOfMemoryError(FarrisError, MemoryError):
    """Memory ran out."""


class TooLittleDataError(FarrisError):
    """There is no tree yet: add more loci and ask again."""


class CheckpointError(FarrisError):
    """Not a checkpoint, a damaged one, or one from a newer release."""


class ConflictError(FarrisError):
    """States whose options clash, or that share loci."""


class LimitExceededError(FarrisError):
    """The input is past one of the library's limits."""


class FarrisWarning(UserWarning):
    """A reason to doubt the data or the tree."""


class FarrisNote(FarrisWarning):
    """A choice that was made while reading, such as which part of a header names the taxon."""


BY_STATUS: dict[str, type[FarrisError]] = {
    "invalid_argument": InvalidArgumentError,
    "bad_input": BadInputError,
    "io_error": FileError,
    "out_of_memory": OutOfMemoryError,
    "too_little_data": TooLittleDataError,
    "bad_checkpoint": CheckpointError,
    "newer_checkpoint": CheckpointError,
    "conflict": ConflictError,
    "limit_exceeded": LimitExceededError,
}


def warn(messages: Iterable[str], category: type[FarrisWarning] = FarrisWarning) -> None:
    """Issues each message once, against the nearest line of the user's own code."""
    level, frame = 1, inspect.currentframe()
    while frame and os.path.dirname(frame.f_code.co_filename) == os.path.dirname(__file__):
        level, frame = level + 1, frame.f_back
    for message in dict.fromkeys(messages):
        warnings.warn(message, category, stacklevel=level)
