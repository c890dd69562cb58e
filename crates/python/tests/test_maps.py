"""An instance keeps its coordinate system, and columns are read as the values that they show."""

import datetime
import pickle

import geopandas
import networkx
import numpy
import pandas
import polars
import pyarrow
import pytest
from shapely import LineString, Point

import pathshop

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

WEST, HILL, EAST = (451000, 206000), (451400, 206300), (451800, 206000)


@pytest.fixture
def streets() -> geopandas.GeoDataFrame:
    lines = [LineString([WEST, EAST]), LineString([WEST, HILL, EAST])]
    columns = {"name": ["Mill Lane", "Ridge Road"], "lanes": [1, 2]}
    return geopandas.GeoDataFrame(columns, geometry=lines, crs=27700)


@pytest.mark.parametrize("form", ["frame", "shp", "gpkg", "geojson"])
def test_an_instance_keeps_its_system_and_its_warnings(streets, form, tmp_path):
    path = tmp_path / f"streets.{form}"
    if form != "frame":
        streets.to_file(path)
    instance = pathshop.read(streets if form == "frame" else path)
    copy = pickle.loads(pickle.dumps(instance))
    assert copy.crs == instance.crs is not None
    assert copy.warnings == instance.warnings
    assert "`machines`" in copy.warnings[0]
    plan = pathshop.route(copy, Point(451197, 206154), EAST, avoid="Mill Lane")
    assert plan.value == pytest.approx(750.3, abs=0.1)
    assert plan.warnings[0] == instance.warnings[0]
    pickle.loads(pickle.dumps(plan)).check()
    plan.save(tmp_path / "route.geojson")
    start = geopandas.read_file(tmp_path / "route.geojson").to_crs(27700).geometry[0].coords[0]
    assert start == pytest.approx((451200, 206150), abs=0.05)


def test_a_via_cuts_a_line_for_one_question_only(streets):
    instance = pathshop.read(streets, WEST, EAST)
    assert pathshop.solve(instance, via=HILL).arcs == ["Ridge Road/1", "Ridge Road/2"]
    assert pathshop.solve(instance, avoid="Mill Lane").arcs == ["Ridge Road"]
    assert len(pathshop.route(instance, (451300, 206001), place="vertex").arcs) == 1


def test_a_graph_keeps_its_names_shapes_and_system(tmp_path):
    graph = networkx.MultiGraph(crs="epsg:27700")
    graph.add_nodes_from((name, {"x": x, "y": y}) for name, (x, y) in {1: WEST, 2: EAST}.items())
    graph.add_edge(1, 2, length=800, name=["Mill Lane", "Quay"])
    graph.add_edge(1, 2, length=1000, geometry=LineString([EAST, HILL, WEST]))
    plan = pathshop.route(graph, 1, 2, weights=["length"], avoid="Quay")
    plan.save(tmp_path / "route.geojson")
    line = geopandas.read_file(tmp_path / "route.geojson").to_crs(27700).geometry[0]
    assert numpy.array(line.coords) == pytest.approx(numpy.array([WEST, HILL, EAST]), abs=0.05)


def test_lon_and_lat_stay_degrees_in_a_pickle(tmp_path):
    towns = {"id": ["A", "B"], "lon": [8.5, 9.4], "lat": [47.4, 47.7]}
    instance = pathshop.read({"from": ["A"], "to": ["B"], "km": [80]}, "A", "B", nodes=towns)
    assert pickle.loads(pickle.dumps(instance)).crs == "EPSG:4326"


MINUTES = numpy.array([90, 1560], dtype="timedelta64[m]")
NANOSECONDS = MINUTES.astype("timedelta64[ns]")


@pytest.mark.parametrize(
    "data",
    [
        {"cut": MINUTES},
        {"cut": NANOSECONDS},
        {"cut": list(NANOSECONDS)},
        NANOSECONDS.reshape(2, 1),
        [{"cut": time} for time in MINUTES],
        [[datetime.timedelta(minutes=90)], [pandas.Timedelta(hours=26)]],
        numpy.array([(time,) for time in NANOSECONDS], dtype=[("cut", "timedelta64[ns]")]),
        pandas.DataFrame({"cut": NANOSECONDS}),
        polars.DataFrame({"cut": NANOSECONDS}),
        pyarrow.table({"cut": NANOSECONDS}),
    ],
)
def test_durations_keep_their_unit(data):
    assert pathshop.schedule(data, time_unit="hours").makespan == 27.5


NARROW = numpy.array([0.1, 0.2], dtype="float32")


@pytest.mark.parametrize(
    "data",
    [
        {"cut": NARROW},
        {"cut": list(NARROW)},
        {"cut": polars.Series(NARROW)},
        {"cut": pyarrow.array(NARROW)},
        NARROW.reshape(2, 1),
        *(
            pandas.DataFrame({"cut": pandas.Series(NARROW).astype(kind)})
            for kind in ("float32", "Float32", "float32[pyarrow]", "Sparse[float32]", "category")
        ),
    ],
)
def test_narrow_floats_are_the_decimals_that_they_show(data):
    assert pathshop.schedule(data).makespan == 0.3
