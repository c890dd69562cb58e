"""The work that is done, as a file for the compiled part."""

import contextlib
import os
from collections.abc import Mapping
from typing import Any

from . import _tables

_COLUMNS = ["job", "machine", "start", "end", "crew"]


def as_file(progress: Any, stack: contextlib.ExitStack) -> Any:
    """A path as it is, and a table or rows as a CSV file that lasts as long as the stack."""
    if progress is None or isinstance(progress, str | os.PathLike):
        return progress
    if _tables.is_frame(progress):
        _, names, rows = _tables.from_frame(progress, "progress")
    elif not _tables.is_list(progress) or isinstance(progress, Mapping):
        raise TypeError(
            f"cannot read a {type(progress).__name__} as progress; give a table, rows or a file"
        )
    elif (items := list(progress)) and all(isinstance(item, Mapping) for item in items):
        _, names, rows = _tables.from_records(items)
    elif all(_tables.is_list(item) and 3 <= len(item) <= len(_COLUMNS) for item in items):
        names, rows = _COLUMNS, [[*item, None, None][: len(_COLUMNS)] for item in items]
    else:
        raise ValueError("`progress`: give rows of job, machine, start, and perhaps end and crew")
    cells = [[None if str(cell) in ("nan", "NaT") else cell for cell in row] for row in rows]
    return _tables.temporary_file("progress.csv", [names, *cells], stack)
