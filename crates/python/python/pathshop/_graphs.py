"""A NetworkX graph as node-link JSON, with the way back from ids to its nodes and edges."""

import json
import math
import re
import unicodedata
from collections.abc import Hashable, Iterable, Mapping
from decimal import Decimal
from numbers import Real
from typing import Any, NamedTuple


class Encoded(NamedTuple):
    """The JSON, and the graph's nodes and edges by their ids."""

    contents: bytes
    nodes: dict[str, Hashable]
    edges: dict[str, Hashable]


def is_graph(data: object) -> bool:
    """Whether it behaves like a NetworkX graph."""
    return all(hasattr(data, name) for name in ("nodes", "edges", "is_directed", "is_multigraph"))


def encode(graph: Any) -> Encoded:
    """Give every node and edge an id, and keep the attributes that a formula or a map can use."""
    ids = dict(zip(graph.nodes, _distinct(graph.nodes), strict=True))
    edges = list(
        graph.edges(keys=True, data=True) if graph.is_multigraph() else graph.edges(data=True)
    )
    edge_ids = _distinct(edge[-1].get("id", f"a{number}") for number, edge in enumerate(edges, 1))
    document = {
        "directed": graph.is_directed(),
        "nodes": [
            _plain(data) | _position(data) | {"id": ids[node]}
            for node, data in graph.nodes(data=True)
        ],
        "edges": [
            _plain(edge[-1]) | {"id": name, "source": ids[edge[0]], "target": ids[edge[1]]}
            for name, edge in zip(edge_ids, edges, strict=True)
        ],
    }
    nodes = {name: node for node, name in ids.items()}
    return Encoded(
        json.dumps(document).encode(),
        nodes,
        {name: edge[:-1] for name, edge in zip(edge_ids, edges, strict=True)},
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
        str(key): _scalar(value)
        for key, value in attributes.items()
        if isinstance(value, str | Real | Decimal)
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


def _position(attributes: Mapping[Any, Any]) -> dict[str, object]:
    position = attributes.get("pos")
    return (
        _plain(dict(zip("xy", position, strict=False)))
        if isinstance(position, Iterable) and not isinstance(position, str)
        else {}
    )
