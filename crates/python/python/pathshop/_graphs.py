"""A graph of NetworkX, igraph or rustworkx as node-link JSON, with the way back from its ids."""

import datetime
import json
import math
import re
import unicodedata
from collections.abc import Hashable, Iterable, Mapping
from decimal import Decimal
from numbers import Integral, Real
from typing import Any, NamedTuple

from ._tables import with_clocks


class Encoded(NamedTuple):
    """The JSON, and the graph's nodes and edges by their ids."""

    contents: bytes
    nodes: dict[str, Hashable]
    edges: dict[str, Hashable]


Attributes = Mapping[Any, Any]


class _Edge(NamedTuple):
    """An edge, with what its own library calls it."""

    key: Hashable
    source: Hashable
    target: Hashable
    attributes: Attributes


class _Graph(NamedTuple):
    """What the three libraries have in common."""

    is_directed: bool
    nodes: dict[Hashable, Attributes]
    edges: list[_Edge]


def is_graph(data: object) -> bool:
    """Whether it behaves like a graph of NetworkX, igraph or rustworkx."""
    return _is_networkx(data) or _is_igraph(data) or _is_rustworkx(data)


def name_of(graph: Any) -> str:
    """What reports call it."""
    return str(getattr(graph, "name", None) or "graph")


def encode(graph: Any, ends: Iterable[Hashable] = ()) -> Encoded:
    """Give every node and edge an id, and keep the attributes that a formula or a map can use.

    igraph and rustworkx number their nodes and edges. Where the nodes have names too, paths hold
    those, unless the `ends` are given as numbers.
    """
    if _is_networkx(graph):
        plain = _from_networkx(graph)
    else:
        plain = _from_igraph(graph) if _is_igraph(graph) else _from_rustworkx(graph)
        if not any(isinstance(end, Integral) for end in ends):
            plain = _by_names(plain)
    ids = dict(zip(plain.nodes, _distinct(plain.nodes), strict=True))
    edge_ids = _distinct(
        edge.attributes.get("id", f"a{number}") for number, edge in enumerate(plain.edges, 1)
    )
    edges = dict(zip(edge_ids, plain.edges, strict=True))
    document = {
        "directed": plain.is_directed,
        "graph": _system(graph),
        "nodes": [
            _plain(data) | _position(data) | {"id": ids[node]} for node, data in plain.nodes.items()
        ],
        "edges": [
            _plain(edge.attributes)
            | _street(edge.attributes)
            | {"id": name, "source": ids[edge.source], "target": ids[edge.target]}
            for name, edge in edges.items()
        ],
    }
    nodes = {name: node for node, name in ids.items()}
    keys = {name: edge.key for name, edge in edges.items()}
    return Encoded(json.dumps(document).encode(), nodes, keys)


def _is_networkx(data: object) -> bool:
    return all(hasattr(data, name) for name in ("nodes", "edges", "is_directed", "is_multigraph"))


def _is_igraph(data: object) -> bool:
    return all(hasattr(data, name) for name in ("vs", "es", "is_directed"))


def _is_rustworkx(data: object) -> bool:
    return hasattr(data, "node_indices") and hasattr(data, "edge_index_map")


def _from_networkx(graph: Any) -> _Graph:
    edges = graph.edges(keys=True, data=True) if graph.is_multigraph() else graph.edges(data=True)
    return _Graph(
        graph.is_directed(),
        dict(graph.nodes(data=True)),
        [_Edge(edge[:-1], edge[0], edge[1], edge[-1]) for edge in edges],
    )


def _from_igraph(graph: Any) -> _Graph:
    def given(item: Any) -> Attributes:
        return {key: value for key, value in item.attributes().items() if value is not None}

    return _Graph(
        graph.is_directed(),
        {vertex.index: given(vertex) for vertex in graph.vs},
        [_Edge(edge.index, edge.source, edge.target, given(edge)) for edge in graph.es],
    )


def _from_rustworkx(graph: Any) -> _Graph:
    edges = graph.edge_index_map().items()
    return _Graph(
        hasattr(graph, "in_degree"),
        {node: _payload(graph[node], "name") for node in graph.node_indices()},
        [_Edge(key, ends[0], ends[1], _payload(data, "weight")) for key, (*ends, data) in edges],
    )


def _payload(data: Any, bare_name: str) -> Attributes:
    """What rustworkx holds on a node or an edge: a dict, an object, a list or a bare value."""
    if isinstance(data, Mapping):
        return data
    if hasattr(data, "_asdict"):
        return dict(data._asdict())
    if hasattr(data, "__dict__"):
        return vars(data)
    if isinstance(data, list | tuple) and bare_name == "weight":
        return {f"M{number}": time for number, time in enumerate(data, 1)}
    return {bare_name: data}


def _by_names(graph: _Graph) -> _Graph:
    """The graph with its nodes' names in place of their numbers, if each has a name of its own."""
    names = {node: data.get("name") for node, data in graph.nodes.items()}
    are_names = all(isinstance(name, str) for name in names.values())
    if not are_names or len(set(names.values())) < len(names):
        return graph
    return _Graph(
        graph.is_directed,
        {names[node]: {**data, "name": None} for node, data in graph.nodes.items()},
        [
            edge._replace(source=names[edge.source], target=names[edge.target])
            for edge in graph.edges
        ],
    )


def _distinct(things: Iterable[object]) -> list[str]:
    """An id for each, as it prints, in the form that the readers leave as it is."""
    ids: dict[str, None] = {}
    for thing in things:
        visible = "".join(c if c.isprintable() else " " for c in str(thing))
        name = re.sub(
            r"^(-?\d+)[.,]0+$", r"\1", unicodedata.normalize("NFC", " ".join(visible.split()))
        )
        while not name or name in ids:
            name += f"#{len(ids) + 1}"
        ids[name] = None
    return list(ids)


def _plain(attributes: Mapping[Any, object]) -> dict[str, object]:
    return {
        str(key): str(value) if isinstance(value, datetime.date) else _scalar(value)
        for key, value in zip(attributes, with_clocks(list(attributes.values())), strict=True)
        if isinstance(value, str | Real | Decimal | datetime.date)
    }


def _scalar(value: str | Real | Decimal) -> object:
    # By way of its text, the 0.1 of a 32-bit float stays 0.1. JSON has no NaN and no infinity.
    if isinstance(value, str | bool | int):
        return value
    try:
        number = float(str(value))
    except ValueError:
        number = float(value)
    return number if math.isfinite(number) else str(number)


def _system(graph: Any) -> dict[str, str]:
    """The coordinate system that OSMnx notes on a graph."""
    crs = getattr(graph, "graph", {}).get("crs") if _is_networkx(graph) else None
    return {} if crs is None else {"crs": str(crs)}


def _street(attributes: Attributes) -> dict[str, object]:
    """The line of an edge, and its names where it has several."""
    lists = {key: attributes.get(key) for key in ("name", "ref")}
    found = {key: ";".join(map(str, it)) for key, it in lists.items() if isinstance(it, list)}
    line = getattr(attributes.get("geometry"), "wkt", None)
    return {**found, "geometry": line} if line else {**found}


def _position(attributes: Mapping[Any, Any]) -> dict[str, object]:
    position = attributes.get("pos")
    return (
        _plain(dict(zip("xy", position, strict=False)))
        if isinstance(position, Iterable) and not isinstance(position, str)
        else {}
    )
