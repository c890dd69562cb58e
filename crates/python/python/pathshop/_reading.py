"""From whatever the user has to an instance."""

import contextlib
import dataclasses
import os
import pathlib
import warnings
from collections.abc import Hashable, Iterable, Mapping
from typing import Any

from . import _dates, _flags, _graphs, _maps, _native, _progress, _setups, _tables
from ._instance import Instance

# The flags that an instance can take without being read again.
_OF_A_TRIP = ("from", "to", "via", "place")


def read(data: Any, source: Hashable = None, target: Hashable = None, **options: Any) -> Instance:
    """Read an instance once, to solve it many times or to send it to other processes.

    Args:
        data: A file, or a list of files, in any form that the command line reads; a graph of
            NetworkX, igraph or rustworkx; a table of pandas, polars or Arrow; a GeoDataFrame of
            lines; or a NumPy array or nested lists with a row for each job. Where `source` is
            given, each row is an arc and starts with its two ends, or the rows are an adjacency
            matrix.
        source: Where paths start: a node of the graph, an id or a name in the table or file, or a
            pair of coordinates for the nearest place.
        target: Where paths end.
        **options: `machines` or `weights` (columns, attributes or formulas, in routing order),
            `undirected`, `nodes` (a file or a table), `instance`, `rows`, `columns`, `missing`,
            `crs`, `place`, `layer`,
            `snap`, `header`, `keep_rows`, `skip_rows`, `decimal`, `time_unit`, `encoding`,
            `release`, `lags`, `family`, `cost` and `setups` (a file, a table or a dict), as on the
            command line. `crews` is a dict such as `{"dig": 2}`, and `split` one such as
            `{"length": 500}`. `due`, `priority`, `lag_days` and `now` are as their flags.
            `closed` is a dict such as `{"dig": (10, 15)}`, or has a list of spans for a stage.
            `progress` is a file, a table, or rows of job, machine, start, end and crew. A time may
            be a date where `start_date` is given, perhaps with `workdays`, `holidays`, and
            `hours_per_day` or `working_hours`. The instance keeps that calendar for its plans.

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
    command: str | None,
    options: Mapping[str, Any],
    depth: int,
) -> tuple[Instance, _flags.Flags]:
    """Give the instance and the flags that are left. Warnings point `depth` calls up."""
    options = dict(options)
    undirected, nodes = bool(options.pop("undirected", False)), options.pop("nodes", None)
    setups, progress = options.pop("setups", None), options.pop("progress", None)
    via = options.pop("via", None)
    earlier = data if isinstance(data, Instance) else None
    dates = _dates.take_dates(command, options, earlier._dates if earlier else {})
    time_unit = earlier._time_unit if earlier else None
    flags, searching = _flags.split(options)
    given = earlier.warnings if earlier else []
    if earlier and earlier._crs:
        ends = (_maps.end_point(ends[0], earlier._crs), _maps.end_point(ends[1], earlier._crs))
    is_as_read = not undirected and nodes is None and setups is None and progress is None
    # The warnings about a file of holidays come with those of reading.
    is_as_read &= not (earlier and _dates.has_new_file(dates, earlier._dates))
    if isinstance(data, Instance) and _keeps(data, flags) and is_as_read:
        instance, trip = data, [*flags, *_end_flags(ends, data._ids)]
    else:
        with contextlib.ExitStack() as stack:
            files = [_setups.as_file(setups, stack), _progress.as_file(progress, stack)]
            calendar = _dates.calendar_of(dates, time_unit)
            settings = _Settings(flags, command, undirected, nodes, files[0], files[1], calendar)
            instance = _read(data, ends, settings)
        paths = [file for file in (setups, progress) if isinstance(file, str | os.PathLike)]
        inputs = (*instance._files, *map(os.path.abspath, paths))
        instance, trip = dataclasses.replace(instance, _files=inputs), []
    vias = place_flags(data, instance, "via", via)
    if trip := [flag for flag in trip + vias if flag[0] in _OF_A_TRIP]:
        instance = dataclasses.replace(instance, _data=instance._data.for_trip(trip))
    time_unit = instance._data.time_unit or time_unit
    if (dates, time_unit) != (instance._dates, instance._time_unit):
        instance = dataclasses.replace(instance, _dates=dates, _time_unit=time_unit)
    for warning in instance._data.warnings:
        if warning not in given:
            warnings.warn(warning, stacklevel=depth)
    return instance, searching + vias


def _keeps(instance: Instance, flags: _flags.Flags) -> bool:
    """Whether the flags ask for no more than another trip, and the machines that it has."""
    flags = [flag for flag in flags if flag[0] not in _OF_A_TRIP]
    named = [value if flag in ("machine", "weight") else None for flag, value in flags]
    return not flags or named == instance.machines


def _end_flags(ends: tuple[Hashable, Hashable], ids: Mapping[Hashable, str]) -> _flags.Flags:
    named = zip(("from", "to"), ends, strict=True)
    return [(flag, _id_of(end, ids)) for flag, end in named if end is not None]


@dataclasses.dataclass
class _Settings:
    flags: _flags.Flags
    command: str | None
    undirected: bool
    nodes: Any
    setups: Any
    progress: Any
    calendar: _native.Calendar | None

    def reader(
        self, ends: tuple[Hashable, Hashable], known: Mapping[str, Hashable]
    ) -> _native.Reader:
        if _tables.is_frame(self.nodes):
            raise ValueError(
                "nodes is a table, and the arcs are not; give both as tables, or nodes as a file"
            )
        flags = self.flags + _end_flags(ends, {node: name for name, node in known.items()})
        return _native.Reader(
            flags,
            self.command,
            self.undirected,
            self.nodes,
            self.setups,
            self.progress,
            self.calendar,
        )


def place_flags(data: Any, instance: Instance, flag: str, given: Any) -> _flags.Flags:
    """The flags for `via` or `avoid`, which is one place or several."""
    if given is None:
        return []
    if ids := _ids_of_one(data, instance, flag, given):
        return [(flag, name) for name in ids]
    places = (tuple(place) if isinstance(place, list) else place for place in _tables.listed(given))
    return [
        (flag, name)
        for place in places
        for name in _ids_of_one(data, instance, flag, place) or [_id_of(place, instance._ids)]
    ]


def _ids_of_one(data: Any, instance: Instance, flag: str, place: Any) -> list[str]:
    """Empty for several places. A tuple is one where it is a node, an edge or a point."""
    if not isinstance(place, tuple):
        is_one = not _tables.is_list(place)
        return [_id_of(_maps.end_point(place, instance._crs), instance._ids)] if is_one else []
    if any(isinstance(part, list) for part in place):
        return []
    if place in instance._ids:
        return [instance._ids[place]]
    if flag == "avoid" and (edges := _edges_between(place, instance)):
        return edges
    is_point = _maps.is_map(data) or instance._crs or any(isinstance(axis, float) for axis in place)
    point = _maps.end_point(place, instance._crs) if is_point else None
    return [point] if isinstance(point, str) else []


def _edges_between(edge: tuple[Any, ...], instance: Instance) -> list[str]:
    """The ids of a graph's edge `(u, v, key)`, or of all its edges `(u, v)`."""
    ways = [edge] if instance._data.is_directed else [edge, (*edge[1::-1], *edge[2:])]
    return [
        name
        for name, own in instance._edges.items()
        if isinstance(own, tuple) and len(edge) >= 2 and own[: len(edge)] in ways
    ]


def _id_of(end: Hashable, ids: Mapping[Hashable, str]) -> str:
    if isinstance(end, Hashable) and end in ids:
        return ids[end]
    # In a file, the id of a node that is a pair looks as Python prints it.
    is_pair = isinstance(end, tuple) and all(type(axis) in (int, float) for axis in end)
    return str(end if is_pair else _maps.end_point(end, None))


def _read(data: Any, ends: tuple[Hashable, Hashable], settings: _Settings) -> Instance:
    if isinstance(data, Instance):
        reader = settings.reader(ends, data._nodes)
        return dataclasses.replace(data, _data=data._data.read_again(data.name, reader))
    if _graphs.is_graph(data):
        name, (contents, nodes, edges) = _graphs.name_of(data), _graphs.encode(data, ends)
        return Instance(
            name, settings.reader(ends, nodes).contents("graph", contents), (), nodes, edges
        )
    if _maps.is_map(data):
        return _lines(data, ends, settings)
    files = data if isinstance(data, list | tuple) and data else [data]
    if all(isinstance(file, str | os.PathLike) for file in files):
        name = pathlib.Path(os.fspath(files[0]).removesuffix(".gz")).stem
        inputs = tuple(
            os.path.abspath(file)
            for file in [*files, settings.nodes]
            if isinstance(file, str | os.PathLike)
        )
        return Instance(name, settings.reader(ends, {}).files(files), inputs)
    network = ends[0] is not None if settings.command is None else settings.command != "schedule"
    if _tables.is_frame(data):
        table = _tables.from_frame(data, "table", network)
    elif isinstance(data, Iterable) and not isinstance(data, bytes | Mapping):
        table = _rows(_tables.listed(data), network, settings)
    else:
        raise TypeError(
            f"cannot read a {type(data).__name__}; give a graph, a table, rows of times or a file"
        )
    vertices = None
    if _tables.is_frame(settings.nodes):
        vertices, settings.nodes = _vertices(settings.nodes), None
    return Instance(table[0], settings.reader(ends, {}).table(table, vertices))


def _vertices(nodes: Any) -> _tables.Table:
    return _tables.from_frame(_maps.with_coordinates(nodes), "nodes")


def _lines(data: Any, ends: tuple[Hashable, Hashable], settings: _Settings) -> Instance:
    # The option overrides the system of a frame, as it does that of a file.
    crs = None if "crs" in dict(settings.flags) else _maps.crs_of(data)
    source, target = (_maps.end_point(end, crs) for end in ends)
    with contextlib.ExitStack() as stack:
        # Beside GeoJSON, the compiled part takes the vertices from a file.
        if _tables.is_frame(settings.nodes):
            _, names, rows = _vertices(settings.nodes)
            settings.nodes = _tables.temporary_file("nodes.csv", [names, *rows], stack)
        reader = settings.reader((source, target), {})
        return Instance("lines", reader.contents("lines", _maps.encode(data, crs)), _crs=crs)


def _rows(rows: list[Any], network: bool, settings: _Settings) -> _tables.Table:
    if rows and all(isinstance(row, Mapping) for row in rows):
        return _tables.from_records(rows)
    if matrix := _tables.from_matrix(rows) if network else None:
        return matrix
    by_machine = ("rows", "machines") in settings.flags
    machines = [value for flag, value in settings.flags if flag in ("machine", "weight")]
    table = _tables.from_rows(rows, network, by_machine, machines)
    settings.flags = [flag for flag in settings.flags if flag != ("rows", "machines")]
    if not machines:
        # Bare rows hold times only, so a column of text or of gaps is a fault.
        settings.flags += [("machine", name) for name in table[1][2 if network else 1 :]]
    return table
