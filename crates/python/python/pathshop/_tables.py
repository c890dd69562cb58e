"""Data frames, arrays and nested lists as named columns and rows."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

Table = tuple[str, list[str], Iterable[Iterable[Any]]]


def is_frame(data: object) -> bool:
    """Whether it behaves like a pandas data frame."""
    return hasattr(data, "iloc") and hasattr(data, "columns")


def from_frame(frame: Any, name: str) -> Table:
    """An index becomes a column where it has a name, or is more than a count of rows."""
    if any(frame.index.names):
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
    return name, names, zip(*cells, strict=True)


def from_records(rows: Sequence[Mapping[Any, Any]]) -> Table:
    """A dict for each row, whose keys are the columns."""
    keys = list(dict.fromkeys(key for row in rows for key in row))
    return "rows", [str(key) for key in keys], [[row.get(key) for key in keys] for row in rows]


def from_rows(rows: list[Any], network: bool, by_machine: bool, machines: Sequence[str]) -> Table:
    """Rows of times, which for a network start with the two ends.

    Bare rows have no header, so plain names in `machines` become it.
    """
    if not rows or not all(map(_is_list, rows)):
        raise ValueError("there are no rows of times; give a list with a row for each job or arc")
    rows = [
        [*row[:2], *row[2]] if len(row) == 3 and _is_list(row[2]) else row
        for row in map(list, rows)
    ]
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


def listed(values: Any) -> list[Any]:
    """The items of an array, a series or any iterable, as Python's own types."""
    # By way of its text, the 0.1 of a 32-bit float stays 0.1.
    if str(getattr(values, "dtype", "")) in ("float16", "float32"):
        values = values.astype(str).astype(float)
    return list(values.tolist() if hasattr(values, "tolist") else values)


def _is_list(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes)
