"""Spread instances and seeds over a Dask cluster, and gather the table of `pathshop batch`.

    python cluster.py                        two workers on this machine
    python cluster.py tcp://scheduler:8786   a cluster whose workers have pathshop installed

Needs `dask[distributed]` and `pandas`.
"""

import sys
from collections.abc import Iterable, Sequence
from typing import Any

import pandas
from distributed import Client

import pathshop


def study(
    client: Client, instances: Sequence[pathshop.Instance], seeds: Iterable[int], **options: Any
) -> pandas.DataFrame:
    """Solve each instance with each seed, on one thread each: the cluster does the spreading."""
    # An instance travels once, however many seeds it has.
    remote = client.scatter(list(instances), hash=False)
    runs = [
        client.submit(pathshop.solve, instance, seed=seed, threads=1, **options)
        for seed in seeds
        for instance in remote
    ]
    return pandas.DataFrame(pathshop.table(client.gather(runs)))


def main() -> None:
    """Run a small study, and write study.csv."""
    instances = [
        pathshop.generate(f"grid8-{times}-m5-s1") for times in ("uniform", "length", "heavy")
    ]
    local = {
        "n_workers": 2,
        "threads_per_worker": 1,
        "host": "127.0.0.1",
        "dashboard_address": None,
    }
    with Client(sys.argv[1]) if len(sys.argv) > 1 else Client(**local) as client:
        table = study(client, instances, range(3), permutation=True, work_limit=10**8)
    table.to_csv("study.csv", index=False)
    print(table[["instance", "seed", "status", "makespan", "lower_bound", "seconds"]])


if __name__ == "__main__":
    main()
