#!/usr/bin/env python3
"""The peer: PyJobShop, with CP-SAT, on the total tardiness of a shop with crews and setups.

    pyjobshop_orders.py INSTANCE.json SECONDS WORKERS      needs: pip install pyjobshop

Whole numbers only. Every job has a family, a release date, a due date and a priority, and setups
hold for all machines. Prints one JSON line. `seconds` leaves out model building.
"""

import json
import math
import sys
from itertools import pairwise, permutations
from typing import Any

from pyjobshop import Model


def solve(instance: dict[str, Any], seconds: float, workers: int) -> dict[str, Any]:
    """Model each crew as a machine, and give the tardiness, its bound and the seconds."""
    model = Model()
    stages = [[model.add_machine() for _ in range(count)] for count in instance["crews"]]
    rows = []
    for job in instance["jobs"]:
        order = model.add_job(
            weight=job["priority"], release_date=job["release"], due_date=job["due"]
        )
        tasks = [model.add_task(order) for _ in stages]
        for task, crews, time in zip(tasks, stages, job["times"], strict=True):
            for crew in crews:
                model.add_mode(task, crew, time)
        for earlier, later in pairwise(tasks):
            model.add_end_before_start(earlier, later)
        rows.append((job["family"], tasks))

    setups = {(setup["from"], setup["to"]): setup["time"] for setup in instance["setups"]}
    for (family_a, a), (family_b, b) in permutations(rows, 2):
        if time := setups.get((family_a, family_b)):
            for crews, earlier, later in zip(stages, a, b, strict=True):
                for crew in crews:
                    model.add_setup_time(crew, earlier, later, time)

    model.set_objective(weight_total_tardiness=1)
    result = model.solve(time_limit=seconds, display=False, num_workers=workers)
    return {
        "value": round(result.objective) if math.isfinite(result.objective) else None,
        "lower_bound": round(result.lower_bound),
        "seconds": round(result.runtime, 3),
    }


if __name__ == "__main__":
    if len(sys.argv) != 4:
        raise SystemExit(__doc__)
    with open(sys.argv[1]) as file:
        print(json.dumps(solve(json.load(file), float(sys.argv[2]), int(sys.argv[3]))))
