"""The answer of a search."""

import datetime
import json
import re
from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Literal, NamedTuple

from . import _native
from ._flags import Flags
from ._instance import Instance, Path

_WHOLE_NUMBER = re.compile(r"0|-?[1-9][0-9]*")


class Point(NamedTuple):
    """One path of a Pareto front."""

    totals: list[float]
    path: list[Hashable]
    arcs: list[Hashable]


class Delivery(NamedTuple):
    """When a job leaves its last stage, beside its due date."""

    end: float
    due: float | None
    tardiness: float


class Shift(NamedTuple):
    """How a job differs from an earlier plan. An end is None in the plan that lacks the job."""

    earlier_end: float | None
    end: float | None
    reordered: bool


class WhatIf(NamedTuple):
    """The result with another number of crews at one stage."""

    machine: str
    crews: int
    makespan: float
    value: float | None
    lower_bound: float
    status: Literal["optimal", "feasible"]


@dataclass(frozen=True, eq=False, repr=False)
class Plan:
    """A path, a schedule or both, with what is proved about them. It can be pickled.

    What its kind of search does not give, or what was not found, is None. `print` shows the
    summary of the command line, and a notebook shows the chart.
    """

    instance: Instance
    """What was solved."""
    _solution: _native.Solution
    _flags: Flags = field(default_factory=list)
    # Whether the user calls the vertices of a table or a file by whole numbers.
    _numbered: bool = False

    @property
    def status(self) -> Literal["optimal", "feasible", "infeasible", "unknown"]:
        """The quality of the result: optimal exactly where it equals the lower bound."""
        return self._get("status")

    @property
    def stopped_by(self) -> Literal["time", "work", "gap", "memory", "interrupt"] | None:
        """The limit that ended the search; None where it finished."""
        return self._get("stopped_by")

    @property
    def makespan(self) -> float | None:
        """When the last operation ends."""
        return self._get("makespan")

    @property
    def cost(self) -> float | None:
        """The cost of the path, where arcs have costs."""
        return self._get("cost")

    @property
    def obstacle(self) -> str | None:
        """Where the rules of the route leave no path: which one stands in the way."""
        return self._get("obstacle")

    @property
    def baselines(self) -> dict[str, float]:
        """The makespans of the "least-work" and the "cheapest" route, under the same rules."""
        return {route["route"]: route["makespan"] for route in self._get("baselines") or []}

    @property
    def alternatives(self) -> list["Plan"]:
        """The further plans that were asked for, in the order in which they were found."""
        return [replace(self, _solution=other) for other in self._solution.alternatives()]

    @property
    def overlap(self) -> float | None:
        """For an alternative, the largest share of an earlier path's work that its own path has."""
        return self._get("overlap")

    @property
    def what_if(self) -> list[WhatIf]:
        """The results with other numbers of crews, where `what_if="crews"` asked for them."""
        return [WhatIf(*map(row.get, WhatIf._fields)) for row in self._get("what_if") or []]

    @property
    def end_date(self) -> datetime.date | None:
        """The day on which the last operation ends, where a `start_date` was given."""
        return self._get("end_date")

    @property
    def objective(self) -> str | None:
        """What was minimised, unless that is the makespan."""
        return self._get("objective")

    @property
    def value(self) -> float | None:
        """The value of that objective. The status, the bound and the gap are then about this."""
        return self._get("value")

    @property
    def jobs(self) -> dict[Hashable, Delivery]:
        """Where there are due dates: the end, the due date and the tardiness of each job."""
        return {
            self._arc(job["job"]): Delivery(job["end"], job["due"], job["tardiness"])
            for job in self._get("jobs") or []
        }

    @property
    def late(self) -> dict[Hashable, float]:
        """The tardiness of each job that is late, the latest first."""
        late = [(job, it.tardiness) for job, it in self.jobs.items() if it.tardiness > 0]
        return dict(sorted(late, key=lambda pair: -pair[1]))

    @property
    def moved(self) -> dict[Hashable, Shift] | None:
        """The jobs that differ from the plan `start`, where it was given with the progress."""
        moved = self._get("moved")
        if moved is None:
            return None
        return {
            self._arc(job["job"]): Shift(job["earlier_end"], job["end"], job["reordered"])
            for job in moved
        }

    @property
    def totals(self) -> list[float] | None:
        """The path's total on each weight, for `route`."""
        return self._get("totals")

    @property
    def lower_bound(self) -> float | None:
        """No solution of the problem that was asked is below this."""
        return self._get("lower_bound")

    @property
    def gap(self) -> float | None:
        """(result - lower bound) / result."""
        return self._get("gap")

    @property
    def guarantee(self) -> float | None:
        """The algorithm's proven worst-case ratio; None where it has none or was cut short."""
        return self._get("guarantee")

    @property
    def seconds(self) -> float:
        """The length of the search."""
        return self._get("seconds")

    @property
    def warnings(self) -> list[str]:
        """All that reading assumed or left out, and any claim that rounding has cost."""
        return self._solution.warnings

    @property
    def path(self) -> list[Hashable] | None:
        """The vertices from the source to the target: a graph's own nodes, else their ids."""
        path = self._get("path")
        return None if path is None else self._vertices(path["vertices"])

    @property
    def arcs(self) -> list[Hashable] | None:
        """The arcs of the path: a graph's own `(u, v)` or `(u, v, key)`, else their ids."""
        path = self._get("path")
        return None if path is None else self._arcs(path["arcs"])

    @property
    def orders(self) -> dict[str, list[Hashable]] | None:
        """The jobs of each machine in the order in which they start, called as in `arcs`."""
        lanes = self._get("schedule")
        return lanes and {
            lane["machine"]: self._arcs([step["job"] for step in lane["operations"]])
            for lane in lanes
        }

    @property
    def crews(self) -> dict[str, dict[int, list[Hashable]]] | None:
        """For each machine, the jobs of each crew that works. Crews are counted from 1."""
        lanes = self._get("schedule")
        if lanes is None:
            return None
        crews: dict[str, dict[int, list[Hashable]]] = {lane["machine"]: {} for lane in lanes}
        for lane in lanes:
            for step in sorted(lane["operations"], key=lambda step: step.get("crew", 1)):
                jobs = crews[lane["machine"]].setdefault(step.get("crew", 1), [])
                jobs.append(self._arc(step["job"]))
        return crews

    @property
    def front(self) -> list[Point] | None:
        """A path for each non-dominated vector of totals, for the objective pareto."""
        if self._front is None:
            return None
        return [
            Point([_as_in_json(total) for total in totals], self._vertices(path), self._arcs(arcs))
            for totals, path, arcs in self._front
        ]

    def to_dict(self) -> dict[str, Any]:
        """Give all of it, as `--json` prints it."""
        fields = dict(json.loads(self._solution.to_json()))
        fields.pop("baselines", None)
        return fields

    def to_dataframe(self) -> Any:
        """Give the table of `-o plan.csv` as a data frame: a row for each operation or arc."""
        import pandas

        columns, rows = self._solution.rows(self.instance._data)
        for place, column in enumerate(columns):
            if column in ("from", "to"):
                for row, vertex in zip(
                    rows, self._vertices([row[place] for row in rows]), strict=True
                ):
                    row[place] = vertex
        return pandas.DataFrame(rows, columns=columns)

    def save(self, path: Path, *, title: str | None = None) -> None:
        """Write it to a file, never over an input.

        Args:
            path: It ends in `.json`, `.csv`, `.xlsx`, `.svg`, `.html`, `.geojson`, or in `.xml` for
                Microsoft Project, which needs a `start_date`.
            title: The heading of the report, and the name of the plan for Microsoft Project.
        """
        instance = self.instance
        self._solution.save(instance._data, instance.name, path, instance._files, title)

    def check(self) -> None:
        """Replay it as `pathshop check` does; raise ValueError with the first broken rule."""
        self._solution.check(self.instance._data)

    def __str__(self) -> str:
        reason = self.instance._data.explain_no_path() if self.status == "infeasible" else None
        return (self._solution.summary(self.instance._data) + (reason or "")).rstrip()

    def __repr__(self) -> str:
        return f"<Plan: {str(self).splitlines()[0]}>"

    def _repr_svg_(self) -> str:
        return self._solution.svg(self.instance._data, self.instance.name)

    @cached_property
    def _fields(self) -> dict[str, Any]:
        return json.loads(self._solution.to_json())

    @cached_property
    def _figures(self) -> dict[str, Any]:
        return self._solution.figures()

    @cached_property
    def _front(self) -> list[tuple[list[float], list[str], list[str]]] | None:
        return self._solution.front()

    def _get(self, name: str) -> Any:
        if name not in self._figures:
            return self._fields.get(name)
        return _as_in_json(self._figures[name])

    def _vertices(self, ids: list[str]) -> list[Hashable]:
        if self._numbered and not self.instance._nodes and all(map(_WHOLE_NUMBER.fullmatch, ids)):
            return [int(name) for name in ids]
        return [self.instance._nodes.get(name, name) for name in ids]

    def _arcs(self, ids: list[str]) -> list[Hashable]:
        return [self._arc(name) for name in ids]

    def _arc(self, name: str) -> Hashable:
        return self.instance._edges.get(name, name)


def _as_in_json(figure: Any) -> Any:
    """Give a whole number without a decimal point."""
    is_whole = isinstance(figure, float) and figure.is_integer() and figure < 1e16
    return int(figure) if is_whole else figure
