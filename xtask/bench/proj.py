"""Holds lengths and positions against PROJ, and compares the plans on the files that GDAL writes.

    proj.py PATHSHOP

It needs GeoPandas, which brings pyproj and pyogrio. For each system it draws a grid of streets, and
prints the largest error of a length and of a position over GeoJSON, GeoPackage and Shapefile.
"""

import json
import random
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import geopandas
import pyproj
import shapely

Point = tuple[float, float]

EARTH = pyproj.Geod(ellps="WGS84")
# Each EPSG code, with the longitude and the latitude of a site in it.
SITES = {
    2039: (34.8, 32.1),
    2053: (28.1, -26.2),
    2056: (7.45, 46.95),
    2100: (23.7, 38.0),
    2154: (2.35, 48.85),
    2193: (174.8, -41.3),
    2222: (-110.2, 32.5),
    2227: (-122.3, 37.8),
    2263: (-73.95, 40.7),
    3035: (14.4, 50.1),
    3375: (101.7, 3.14),
    3857: (24.9, 60.2),
    4277: (-1.25, 51.75),
    5070: (-90.2, 38.6),
    5514: (14.4, 50.1),
    6677: (139.7, 35.7),
    25832: (8.8, 53.1),
    26715: (-93.3, 45.0),
    27572: (2.35, 48.85),
    27700: (-1.25, 51.75),
    28992: (4.9, 52.37),
    31370: (4.35, 50.85),
    31467: (9.2, 48.8),
    32756: (151.2, -33.9),
}
SIDE = 4
MOST_ERROR = 1e-4


def streets(code: int) -> tuple[geopandas.GeoDataFrame, list[Point]]:
    """A grid of streets about a kilometre long, some of them one-way, and two opposite corners."""
    draw, (longitude, latitude) = random.Random(code), SITES[code]
    project = pyproj.Transformer.from_crs(4326, code, always_xy=True).transform
    corners = {}
    for i in range(SIDE):
        for j in range(SIDE):
            east, north = (0.01 * step + 0.004 * draw.random() for step in (i, j))
            x, y = project(longitude + east, latitude + north)
            corners[i, j] = round(x, 6), round(y, 6)
    pairs = [((i, j), next_) for i, j in corners for next_ in ((i + 1, j), (i, j + 1))]
    lines = [shapely.LineString([corners[a], corners[b]]) for a, b in pairs if b in corners]
    columns = {
        "name": [f"Mühlweg {number}" for number in range(len(lines))],
        "rate": [draw.randint(200, 900) / 10 for _ in lines],
        "oneway": [draw.choice(["yes", "no"]) for _ in lines],
    }
    frame = geopandas.GeoDataFrame(columns, geometry=lines, crs=code)
    return frame, [corners[0, 0], corners[SIDE - 1, SIDE - 1]]


def run(folder: Path, arguments: list[str], outputs: list[str]) -> list[Any]:
    """The JSON of each file that the command writes."""
    command = [str(Path(sys.argv[1]).resolve()), *arguments]
    command += [f"--output={output}" for output in outputs]
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    return [json.loads((folder / output).read_text("utf-8")) for output in outputs]


def check(code: int, folder: Path) -> bool:
    """Prints the errors in one system, and says whether they are small and the plans are equal."""
    frame, ((x, y), (u, v)) = streets(code)
    in_degrees = pyproj.Transformer.from_crs(code, 4326, always_xy=True).transform
    trip = [f"--from={x},{y}", f"--to={u},{v}"]
    machines = ["--machine=dig=length_m/rate", "--machine=lay=length_m/60"]
    plans, error, shift = [], 0.0, 0.0
    for name in (f"{code}.geojson", f"{code}.gpkg", f"{code}.shp"):
        frame.to_file(folder / name)
        (network,) = run(folder, ["convert", name, "--machine=length_m"], ["network.json"])
        plan, route = run(folder, ["solve", name, *trip, *machines], ["p.json", "p.geojson"])
        plans.append([plan[key] for key in ("path", "makespan", "schedule")])
        places = {it["id"]: in_degrees(it["x"], it["y"]) for it in network["vertices"]}
        for arc in network["arcs"]:
            metres = EARTH.inv(*places[arc["from"]], *places[arc["to"]])[2]
            error = max(error, abs(arc["times"][0] / metres - 1))
        shapes = [feature["geometry"] for feature in route["features"]]
        for point in (p for it in shapes if it["type"] == "LineString" for p in it["coordinates"]):
            shift = max(shift, min(EARTH.inv(*point, *place)[2] for place in places.values()))
    are_equal = plans[0] == plans[1] == plans[2]
    print(f"EPSG:{code:<6} {error:.5%} {shift:6.2f} m  plans {'equal' if are_equal else 'differ'}")
    return are_equal and error < MOST_ERROR


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        verdicts = [check(code, Path(scratch)) for code in SITES]
    sys.exit(0 if all(verdicts) else 1)
