"""The tests run against the installed wheel. PATHSHOP names the binary to compare it with."""

import os
import subprocess
from pathlib import Path

import networkx
import pytest


@pytest.fixture
def cli(tmp_path):
    binary = Path(os.environ["PATHSHOP"]).absolute()
    return lambda *args: subprocess.run(
        [binary, *map(str, args)], cwd=tmp_path, capture_output=True, text=True
    )


@pytest.fixture
def graph():
    graph = networkx.DiGraph()
    graph.add_edge("A", "B", rolling=3, welding=2.5)
    graph.add_edge("B", "C", rolling=1, welding=4)
    graph.add_edge("A", "C", rolling=5, welding=5)
    return graph
