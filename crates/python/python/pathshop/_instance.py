"""An instance that has been read."""

import os
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, TypeAlias

from . import _native

Path: TypeAlias = str | os.PathLike[str]


@dataclass(frozen=True, eq=False)
class Instance:
    """A validated network or flow shop, from `read` or `generate`. It can be pickled."""

    name: str
    """What reports and tables call it."""
    _data: _native.Instance = field(repr=False)
    _files: tuple[str, ...] = field(default=(), repr=False)
    # A graph's own nodes and edges, by the ids that they were given.
    _nodes: Mapping[str, Hashable] = field(default_factory=dict, repr=False)
    _edges: Mapping[str, Hashable] = field(default_factory=dict, repr=False)
    # The keywords of its calendar, and what its times count where that is known.
    _dates: Mapping[str, Any] = field(default_factory=dict, repr=False)
    _time_unit: str | None = field(default=None, repr=False)
    # The system of the GeoDataFrame that it was read from, in which places are given.
    _crs: str | None = field(default=None, repr=False)

    @property
    def crs(self) -> str | None:
        """The coordinate system in which places are given, such as "EPSG:27700", if it is known."""
        return self._crs or self._data.crs

    @property
    def warnings(self) -> list[str]:
        """All that reading assumed or left out."""
        return self._data.warnings

    @property
    def machines(self) -> list[str]:
        """The names of the machines in routing order, or of the weights."""
        return self._data.machines

    @cached_property
    def _ids(self) -> Mapping[Hashable, str]:
        """The ids of a graph's own nodes."""
        return {node: name for name, node in self._nodes.items()}

    def save(self, path: Path) -> None:
        """Write it as `.json` or `.csv`, as `pathshop convert` does."""
        self._data.save(path, self._files)


def generate(kind: str, *numbers: int) -> Instance:
    """Make an instance as `pathshop generate` does.

    For example `generate("grid20-uniform-m3-s1")`, `generate("taillard", 51)` or
    `generate("partition", 3, 1, 2)`.
    """
    try:
        data = _native.Instance.generate(kind, numbers)
    except OverflowError:
        raise ValueError(f"cannot generate {kind!r}: give numbers from 0 to 4294967295") from None
    name = f"ta{numbers[0]:03}" if kind == "taillard" else "-".join([kind, *map(str, numbers)])
    return Instance(name, data)
