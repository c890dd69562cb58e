"""Many plans as one table."""

from collections.abc import Iterable, Mapping
from typing import Any

from . import _native
from ._instance import Path
from ._plan import Plan


def table(
    plans: Iterable[Plan],
    best_known: Mapping[str, float] | Path | None = None,
    best_column: str | None = None,
) -> list[dict[str, Any]]:
    """Give the table of `pathshop batch`, with a row for each plan, ready for `pandas.DataFrame`.

    Args:
        plans: The results of `solve`, `schedule` or `route`.
        best_known: The values to give deviations from, by the names of the instances; or a file
            as for `--best-known`.
        best_column: The column of that file that holds the values.
    """
    best_known = best_known or {}
    known = (
        best_known
        if isinstance(best_known, Mapping)
        else _native.BestKnown(best_known, best_column)
    )
    return [_row(plan, known.get(plan.instance.name)) for plan in plans]


def _row(plan: Plan, best_known: float | None) -> dict[str, Any]:
    options = " ".join(
        f"{name}={value}" for name, value in plan._flags if name not in ("algorithm", "seed")
    )
    seed = dict(plan._flags).get("seed", "0")
    names = [plan.instance.name, "".join(plan.instance._files[:1]), options]
    return dict(
        plan._solution.batch_row(
            names, int(seed) if seed.isdigit() else int(float(seed)), best_known
        )
    )
