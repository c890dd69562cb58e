"""A GeoDataFrame, or anything else with a `__geo_interface__`, as GeoJSON."""

import importlib
import json
import math
from collections.abc import Hashable, Iterable, Mapping
from numbers import Real
from typing import Any

from . import _tables

_LONGITUDE_AND_LATITUDE = 4326


def is_map(data: Any) -> bool:
    """Whether it holds lines. A GeoDataFrame without any is a table like another."""
    if isinstance(data, Mapping):
        return data.get("type") in ("FeatureCollection", "Feature")
    if _is_geopandas(data):
        return any("LineString" in str(kind) for kind in data.geom_type.unique())
    return hasattr(type(data), "__geo_interface__") and not hasattr(data, "iloc")


def crs_of(data: Any) -> str | None:
    """The name of a GeoDataFrame's coordinate system, if it has one."""
    return data.crs.to_string() if _is_geopandas(data) and data.crs is not None else None


def encode(data: Any, crs: str | None) -> bytes:
    """The lines, with a frame's columns as their properties.

    Where `crs` names the frame's system, they are brought to longitude and latitude.
    """
    if not _is_geopandas(data):
        document = data if isinstance(data, Mapping) else data.__geo_interface__
        return json.dumps(document, default=str).encode()
    frame = data if hasattr(data, "columns") else data.to_frame("geometry")
    frame = frame if crs is None else _in_degrees(frame)
    _, names, rows = _tables.from_frame(frame.drop(columns=frame.geometry.name), "lines")
    all_rows = rows if names else [()] * len(frame)
    features = [
        {
            "type": "Feature",
            "properties": dict(zip(names, map(_scalar, row), strict=True)),
            "geometry": None if line is None or line.is_empty else line.__geo_interface__,
        }
        for row, line in zip(all_rows, frame.geometry, strict=True)
    ]
    system = None if crs is None else f"EPSG:{_LONGITUDE_AND_LATITUDE}"
    return json.dumps({"type": "FeatureCollection", "crs": system, "features": features}).encode()


def with_coordinates(nodes: Any) -> Any:
    """A frame of vertices, with its points as columns."""
    if not _is_geopandas(nodes) or not (nodes.geom_type == "Point").all():
        return nodes
    if nodes.crs is None and {"x", "y"} <= set(nodes.columns):
        return nodes
    points = _in_degrees(nodes).geometry
    x, y = ("x", "y") if nodes.crs is None else ("lon", "lat")
    return nodes.drop(columns=points.name).assign(**{x: points.x, y: points.y})


def end_point(end: Hashable, crs: str | None) -> Hashable:
    """A pair of coordinates or a Point as "X,Y", and in degrees where `crs` names its system."""
    point = (end.x, end.y) if hasattr(end, "x") and hasattr(end, "y") else end
    if not (isinstance(point, Iterable) and not isinstance(point, str)):
        return end
    axes = list(point)
    if len(axes) != 2 or not all(isinstance(axis, Real) for axis in axes):
        return end
    if crs is not None:
        transformers = importlib.import_module("pyproj").Transformer
        axes = transformers.from_crs(crs, _LONGITUDE_AND_LATITUDE, always_xy=True).transform(*axes)
    return ",".join(str(float(axis)) for axis in axes)


def _is_geopandas(data: object) -> bool:
    # A GeoDataFrame whose geometry has been dropped has the type's attribute and not its own.
    return hasattr(type(data), "to_crs") and hasattr(data, "geom_type")


def _in_degrees(frame: Any) -> Any:
    return frame if frame.crs is None else frame.to_crs(_LONGITUDE_AND_LATITUDE)


def _scalar(value: object) -> object:
    is_plain = isinstance(value, str | int) or (isinstance(value, float) and math.isfinite(value))
    return value if is_plain or value is None else str(value)
