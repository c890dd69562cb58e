"""From whatever the user has to an instance."""

import dataclasses
import os
import pathlib
import warnings
from collections.abc import Hashable, Iterable, Mapping
from typing import Any

from . import _flags, _graphs, _native, _tables
from ._instance import Instance


def read(data: Any, source: Hashable = None, target: Hashable = None, **options: Any) -> Instance:
    """Read an instance once, to solve it many times or to send it to other processes.

    Args:
        data: A file, or a list of files, in any form that the command line reads; a NetworkX
            graph; a pandas table; or a NumPy array or nested lists with a row for each job. Where
            `source` is given, each row is an arc and starts with its two ends.
        source: Where paths start: a node of the graph, or an id or a name in the table or file.
        target: Where paths end.
        **options: `machines` or `weights` (columns, attributes or formulas, in routing order),
            `undirected`, `nodes` (a file or a pandas table), `instance`, `rows`, `columns`,
            `decimal`, `time_unit` and `encoding`, as on the command line.

    Raises:
        ValueError: For bad input, with the message of the command line.
        OSError: Where a file cannot be opened.
    """
    instance, searching = load(data, (source, target), None, options, depth=3)
    if searching:
        raise TypeError(
            f"{searching[0][0]} is an option of the search; give it to solve, schedule or route"
        )
    return instance


def load(
    data: Any,
    ends: tuple[Hashable, Hashable],
    network: bool | None,
    options: Mapping[str, Any],
    depth: int,
) -> tuple[Instance, _flags.Flags]:
    """Give the instance and the flags that are left. Warnings point `depth` calls up."""
    options = dict(options)
    undirected, nodes = bool(options.pop("undirected", False)), options.pop("nodes", None)
    flags, searching = _flags.split(options)
    if isinstance(data, Instance) and not (
        flags or undirected or nodes is not None or ends != (None, None)
    ):
        return data, searching
    instance = _read(data, ends, _Settings(flags, network, undirected, nodes))
    for warning in instance._data.warnings:
        warnings.warn(warning, stacklevel=depth)
    return instance, searching


@dataclasses.dataclass
class _Settings:
    flags: _flags.Flags
    network: bool | None
    undirected: bool
    nodes: Any

    def reader(
        self, ends: tuple[Hashable, Hashable], known: Mapping[str, Hashable]
    ) -> _native.Reader:
        if _tables.is_frame(self.nodes):
            raise ValueError(
                "nodes is a table, and the arcs are not; give both as tables, or nodes as a file"
            )
        ids = {node: name for name, node in known.items()}
        named = [
            (flag, ids.get(end, str(end)))
            for flag, end in zip(("from", "to"), ends, strict=True)
            if end is not None
        ]
        return _native.Reader(self.flags + named, self.network, self.undirected, self.nodes)


def _read(data: Any, ends: tuple[Hashable, Hashable], settings: _Settings) -> Instance:
    if isinstance(data, Instance):
        reader = settings.reader(ends, data._nodes)
        return dataclasses.replace(data, _data=reader.contents(data.name, data._data.to_json()))
    if _graphs.is_graph(data):
        name, (contents, nodes, edges) = str(data.name or "graph"), _graphs.encode(data)
        return Instance(
            name, settings.reader(ends, nodes).contents("graph", contents), (), nodes, edges
        )
    files = data if isinstance(data, list | tuple) and data else [data]
    if all(isinstance(file, str | os.PathLike) for file in files):
        name = pathlib.Path(os.fspath(files[0]).removesuffix(".gz")).stem
        inputs = tuple(
            os.path.abspath(file)
            for file in [*files, settings.nodes]
            if isinstance(file, str | os.PathLike)
        )
        return Instance(name, settings.reader(ends, {}).files(files), inputs)
    if _tables.is_frame(data):
        table = _tables.from_frame(data, "table")
    elif isinstance(data, Iterable) and not isinstance(data, bytes | Mapping):
        table = _rows(_tables.listed(data), ends[0] is not None, settings)
    else:
        raise TypeError(
            f"cannot read a {type(data).__name__}; give a graph, a table, rows of times or a file"
        )
    vertices = None
    if _tables.is_frame(settings.nodes):
        vertices, settings.nodes = _tables.from_frame(settings.nodes, "nodes"), None
    return Instance(table[0], settings.reader(ends, {}).table(table, vertices))


def _rows(rows: list[Any], has_ends: bool, settings: _Settings) -> _tables.Table:
    if rows and all(isinstance(row, Mapping) for row in rows):
        return _tables.from_records(rows)
    by_machine = ("rows", "machines") in settings.flags
    machines = [value for flag, value in settings.flags if flag in ("machine", "weight")]
    network = has_ends if settings.network is None else settings.network
    table = _tables.from_rows(rows, network, by_machine, machines)
    settings.flags = [flag for flag in settings.flags if flag != ("rows", "machines")]
    if not machines:
        # Bare rows hold times only, so a column of text or of gaps is a fault.
        settings.flags += [("machine", name) for name in table[1][2 if network else 1 :]]
    return table
