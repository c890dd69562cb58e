"""Keywords as the command line's flags, which the compiled part reads and validates."""

from collections.abc import Iterable, Mapping
from typing import cast

from . import _native

# The keywords that stand for a flag given several times.
_REPEATED = {"machines": "machine", "weights": "weight", "columns": "column", "caps": "cap"}
_REPEATED |= {"keep_rows": "keep_row", "skip_rows": "skip_row", "lags": "lag"}
# These take a dict or a list too, under the name of their flag.
_PAIRS = ("crews", "parallel", "split", "closed", "lag_days")
_SWITCHES = ("permutation", "no_wait", "blocking", "skip_zeros", "any_order")
# The end points are arguments of their own.
_READING = {name.replace("-", "_") for name in _native.Reader.NAMES} - {"from", "to"}
_SEARCHING = {name.replace("-", "_") for name in _native.Request.NAMES}

Flags = list[tuple[str, str]]


def split(keywords: Mapping[str, object]) -> tuple[Flags, Flags]:
    """Give the flags for reading and those for searching. None stands for the default."""
    reading: Flags = []
    searching: Flags = []
    for keyword, value in keywords.items():
        name = _REPEATED.get(keyword, keyword)
        if name not in _READING | _SEARCHING:
            known = ", ".join(
                sorted({*_READING, *_SEARCHING} - {*_REPEATED.values()} | {*_REPEATED})
            )
            raise TypeError(f"there is no option {keyword!r}; choose from {known}")
        if value is not None:
            flags = reading if name in _READING else searching
            flags += [(name.replace("_", "-"), text) for text in _texts(name, value)]
    return reading, searching


def _texts(name: str, value: object) -> list[str]:
    if name == "closed" and isinstance(value, Mapping):
        return [f"{stage}={span}" for stage, spans in value.items() for span in _spans(spans)]
    takes_several = name in _REPEATED.values() or name in _PAIRS
    if takes_several and (isinstance(value, Mapping) or hasattr(value, "iloc")):
        return [f"{key}={item}" for key, item in cast(Mapping[object, object], value).items()]
    if takes_several and isinstance(value, Iterable) and not isinstance(value, str):
        return [str(item) for item in value]
    return [str(value).lower() if name in _SWITCHES else str(value)]


def _spans(spans: object) -> list[str]:
    """One closure or a list of them as text. A closure is a pair, a day, or text already."""
    if isinstance(spans, str) or not isinstance(spans, Iterable):
        return [str(spans)]
    items = list(spans)
    is_plain = all(
        ".." not in i if isinstance(i, str) else not isinstance(i, Iterable) for i in items
    )
    if is_plain and len(items) == 2:
        return [f"{items[0]}..{items[1]}"]
    return [span for item in items for span in _spans(item)]
