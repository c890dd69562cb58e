"""Data frames, arrays and nested lists as named columns and rows."""

import contextlib
import csv
import datetime
import importlib
import math
import pathlib
import re
import tempfile
from collections.abc import Iterable, Mapping, Sequence, Sized
from typing import Any

Table = tuple[str, list[str], Iterable[Iterable[Any]]]

# Floats of these types are widened through their text, so that 0.1 does not become 0.100000001.
_NARROW_FLOATS = ("float16", "float32", "halffloat", "float")
# pandas also has narrow floats that may be missing, sparse ones, and those of Arrow.
_NARROW_IN_PANDAS = re.compile(r"(?P<half>float16|halffloat)|float32|^float\[")


def is_frame(data: object) -> bool:
    """Whether it has named columns: a table of pandas, polars, Arrow or NumPy, or a dict."""
    if isinstance(data, Mapping):
        return bool(data) and all(is_list(v) and not isinstance(v, Mapping) for v in data.values())
    return (
        _is_pandas(data)
        or _is_polars(data)
        or (hasattr(data, "__arrow_c_stream__") and not hasattr(data, "dtype"))
        or hasattr(data, "to_pydict")
        or bool(getattr(getattr(data, "dtype", None), "names", None))
    )


def from_frame(frame: Any, name: str, network: bool = False) -> Table:
    """Give a frame's columns as they stand. Where a `network` is wanted, it may be a matrix."""
    if _is_pandas(frame):
        columns = _pandas_columns(frame, network)
    elif _is_polars(frame):
        frame = frame.collect() if hasattr(frame, "collect") else frame
        columns = [(each.name, _polars_cells(each)) for each in frame.get_columns()]
    elif isinstance(frame, Mapping):
        columns = [(str(key), listed(values)) for key, values in frame.items()]
    elif hasattr(frame, "dtype"):
        columns = [(key, listed(frame[key])) for key in frame.dtype.names]
    else:
        if not hasattr(frame, "to_pydict"):
            frame = importlib.import_module("pyarrow").table(frame)
        columns = list(zip(frame.schema.names, map(_arrow_cells, frame.columns), strict=True))
    for key, cells in columns:
        if len(cells) != len(columns[0][1]):
            raise ValueError(
                f"the column {key!r} has {len(cells)} values and {columns[0][0]!r} has "
                f"{len(columns[0][1])}; give each the same number"
            )
    cells_by_column = [with_clocks(cells) for _, cells in columns]
    return name, [key for key, _ in columns], zip(*cells_by_column, strict=True)


def _is_pandas(data: object) -> bool:
    return hasattr(data, "iloc") and hasattr(data, "columns")


def _is_polars(data: object) -> bool:
    return hasattr(data, "collect_schema") and hasattr(data, "lazy")


def _pandas_columns(frame: Any, network: bool) -> list[tuple[str, list[Any]]]:
    """An index becomes a column where it has a name, or is more than a count of rows."""
    if network and frame.columns.equals(frame.index):
        frame = frame.rename(columns=str).rename_axis("vertex").reset_index()
    elif any(frame.index.names):
        frame = frame.reset_index()
    elif frame.index.dtype.kind not in "iu" and "id" not in frame.columns:
        frame = frame.rename_axis("id").reset_index()
    # Bare numbers as names could not be told from numbers in a formula.
    names = [f"M{label + 1}" if isinstance(label, int) else str(label) for label in frame.columns]
    series = [frame.iloc[:, place] for place in range(len(names))]
    cells = [
        [
            None if missing else value
            for value, missing in zip(listed(column), column.isna(), strict=True)
        ]
        for column in series
    ]
    return list(zip(names, cells, strict=True))


def _polars_cells(series: Any) -> list[Any]:
    is_narrow = str(series.dtype).lower() in _NARROW_FLOATS
    return list((series.cast(str).cast(float) if is_narrow else series).to_list())


def _arrow_cells(array: Any) -> list[Any]:
    is_narrow = str(array.type) in _NARROW_FLOATS
    return list((array.cast("string").cast("float64") if is_narrow else array).to_pylist())


def with_clocks(cells: list[Any]) -> list[Any]:
    """Durations as the readers take them, such as "26:00:00" for a day and two hours."""
    if not any(map(_is_duration, set(map(type, cells)))):
        return cells
    return [_clock(cell) if _is_duration(type(cell)) else cell for cell in cells]


def _is_duration(kind: type) -> bool:
    return issubclass(kind, datetime.timedelta) or kind.__name__ == "timedelta64"


def _clock(duration: Any) -> str | None:
    if not isinstance(duration, datetime.timedelta):
        if str(duration.dtype) in ("timedelta64[M]", "timedelta64[Y]"):
            raise ValueError(f"{duration} is no fixed time; give durations in days or less")
        duration = duration.astype("timedelta64[us]").item()
    if duration is None:
        return None
    # A duration of pandas prints otherwise than Python's own.
    exact = datetime.timedelta(duration.days, duration.seconds, duration.microseconds)
    hours, rest = divmod(abs(exact), datetime.timedelta(hours=1))
    return ("-" if exact.days < 0 else "") + str(hours) + str(rest).removeprefix("0")


def from_matrix(rows: list[Any]) -> Table | None:
    """A square with a zero diagonal as an adjacency matrix, whose vertices count from 0."""
    count = len(rows)
    if count < 2 or not all(isinstance(row, Sized) and len(row) == count for row in rows):
        return None
    cells = [listed(row) for row in rows]
    if any(row[place] != 0 for place, row in enumerate(cells)):
        return None
    # Three rows of three numbers may as well be three arcs.
    if count == 3 and cells != [list(column) for column in zip(*cells, strict=True)]:
        return None
    labelled = [[vertex, *row] for vertex, row in enumerate(cells)]
    return "matrix", ["vertex", *map(str, range(count))], labelled


def from_records(rows: Sequence[Mapping[Any, Any]]) -> Table:
    """A dict for each row, whose keys are the columns."""
    keys = list(dict.fromkeys(key for row in rows for key in row))
    cells = [with_clocks([row.get(key) for key in keys]) for row in rows]
    return "rows", [str(key) for key in keys], cells


def from_rows(rows: list[Any], network: bool, by_machine: bool, machines: Sequence[str]) -> Table:
    """Rows of times, which for a network start with the two ends.

    Bare rows have no header, so plain names in `machines` become it.
    """
    if not rows or not all(map(is_list, rows)):
        raise ValueError("there are no rows of times; give a list with a row for each job or arc")
    rows = [
        [*row[:2], *row[2]] if len(row) == 3 and is_list(row[2]) else row for row in map(list, rows)
    ]
    rows = [with_clocks(row) for row in rows]
    for number, row in enumerate(rows, 1):
        if len(row) != len(rows[0]):
            raise ValueError(
                f"row {number} has {len(row)} values and row 1 has {len(rows[0])}; "
                "give each the same number"
            )
    if by_machine:
        rows = [list(row) for row in zip(*rows, strict=True)]
    lead = ["from", "to"] if network else ["id"]
    if not network:
        rows = [[f"j{number}", *row] for number, row in enumerate(rows, 1)]
    names = [f"M{number + 1}" for number in range(len(rows[0]) - len(lead))]
    is_header = len(machines) == len(names) and not any(
        "=" in name or name in names for name in machines
    )
    return "rows", lead + (list(machines) if is_header else names), rows


def temporary_file(
    name: str, rows: Iterable[Iterable[Any]], stack: contextlib.ExitStack
) -> pathlib.Path:
    """Rows as a CSV file that lasts as long as the stack."""
    path = pathlib.Path(stack.enter_context(tempfile.TemporaryDirectory()), name)
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(rows)
    return path


def listed(values: Any) -> list[Any]:
    """The items of an array, a series or any iterable, as Python's own types."""
    if hasattr(values, "to_pylist") and hasattr(values, "type"):
        return _arrow_cells(values)
    dtype = getattr(values, "dtype", "")
    if hasattr(values, "iloc") and str(dtype) == "category":
        dtype = values.cat.categories.dtype
    kind = str(dtype).lower()
    if hasattr(values, "iloc") and (width := _NARROW_IN_PANDAS.search(kind)):
        values = values.to_numpy(dtype="float16" if width["half"] else "float32", na_value=math.nan)
        kind = str(values.dtype)
    # By way of its text, the 0.1 of a 32-bit float stays 0.1.
    if kind in _NARROW_FLOATS and hasattr(values, "astype"):
        values = values.astype(str).astype(float)
    elif kind in _NARROW_FLOATS:
        return _polars_cells(values)
    # NumPy gives some durations as whole numbers, without their unit.
    if kind.startswith("timedelta64") and not hasattr(values, "iloc"):
        return list(values)
    # NumPy gives a date in nanoseconds as a whole number, which would be read as a time.
    if str(getattr(values, "dtype", "")) == "datetime64[ns]" and not hasattr(values, "iloc"):
        values = values.astype("datetime64[us]")
    return list(values.tolist() if hasattr(values, "tolist") else values)


def is_list(value: object) -> bool:
    """Whether it has items, and is no text."""
    return isinstance(value, Iterable) and not isinstance(value, str | bytes)
