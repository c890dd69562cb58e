"""The three searches."""

import warnings
from collections.abc import Hashable
from numbers import Integral
from typing import Any

from . import _native
from ._dates import calendar_of
from ._plan import Plan
from ._reading import load, place_flags


def solve(network: Any, source: Hashable = None, target: Hashable = None, **options: Any) -> Plan:
    """Choose the path whose jobs finish soonest, and schedule them.

    The search releases the GIL. Ctrl-C ends it, and the `KeyboardInterrupt` carries the best plan
    so far as its attribute `plan`.

    Args:
        network: Anything that `read` takes, or an `Instance`.
        source: Where the path starts; by default, where the file says.
        target: Where the path ends.
        **options: Those of `read`, such as `machines`, and those of the search, as on the command
            line: `algorithm` ("auto", "fd", "par" or "sevastianov"), `permutation`, `epsilon`,
            `time_limit` (seconds; 10 for "auto"), `gap`, `work_limit`, `memory_limit`, `threads`,
            `seed`, and `start` (a `Plan` or a solution's file). A function as `progress` gets the
            seconds, the best result and the lower bound when they change, at most 50 times a
            second.
            `start_date`, `workdays`, `holidays` (dates or a file), `hours_per_day` and
            `working_hours` add dates.
            `order` ("free" or "fixed"), `no_wait`, `blocking`, `skip_zeros` and `any_order` are
            rules of the line. `budget`, `via` and `avoid` are rules of the route; the last two
            take one place or a list. `objective` is "makespan" or, in a fixed order,
            "max-tardiness", "total-tardiness" or "total-completion".
            `alternatives` (a count) and `overlap` (a share) ask for further plans,
            `what_if="crews"` for runs with other numbers of crews, and `starts="compact"` for
            crews that stay busy. The limits hold for each run, and a function as `on_run` gets
            the name of each further run as it begins.

    Raises:
        ValueError: For bad input, with the place and the mend. Where there is no path,
            nothing is raised: the plan's status is "infeasible".
        OSError: Where a file cannot be opened.
    """
    return _search("solve", network, (source, target), options)


def schedule(jobs: Any, **options: Any) -> Plan:
    """Schedule a flow shop.

    Args:
        jobs: A row of times for each job, or anything else that `read` takes, or an `Instance`.
        **options: As for `solve`. `algorithm` is any of `pathshop schedule`, such as "auto",
            "johnson" or "neh"; a wrong name is answered with the whole list. Every `objective`
            works in any order.
    """
    return _search("schedule", jobs, (None, None), options)


def route(network: Any, source: Hashable = None, target: Hashable = None, **options: Any) -> Plan:
    """Choose a path under several weights.

    Args:
        network: Anything that `read` takes, or an `Instance`.
        source: Where the path starts; by default, where the file says.
        target: Where the path ends.
        **options: As for `solve`, with `weights` for `machines`. `algorithm` is "auto" or "abv".
            `objective` is "min-max", "sum", "constrained" or "pareto". "constrained" minimises
            the first weight within `caps`, such as `{"time": 90}`.
    """
    return _search("route", network, (source, target), options)


def _search(
    command: str, data: Any, ends: tuple[Hashable, Hashable], options: dict[str, Any]
) -> Plan:
    start = options.pop("start", None)
    # `progress` is either a function that listens to the search, or the work that is done.
    progress = options.pop("progress") if callable(options.get("progress")) else None
    on_run = options.pop("on_run", None)
    if on_run is not None and not callable(on_run):
        raise TypeError("`on_run`: give a function that takes the name of a run")
    avoid = options.pop("avoid", None)
    instance, flags = load(data, ends, command, options, depth=4)
    calendar = None if command == "route" else calendar_of(instance._dates, instance._time_unit)
    flags += place_flags(data, instance, "avoid", avoid)
    if start is not None:
        start = start._solution if isinstance(start, Plan) else _native.Solution.read(start)
    request = _native.Request(command, flags, start)
    for warning in request.warnings(instance._data):
        warnings.warn(warning, stacklevel=3)
    solution, raised = request.run(instance._data, progress, on_run, calendar)
    # Those of reading come first, and have been given.
    for warning in solution.warnings[len(instance._data.warnings) :]:
        warnings.warn(warning, stacklevel=3)
    plan = Plan(instance, solution, flags, isinstance(ends[0], Integral))
    if raised is not None:
        vars(raised)["plan"] = plan
        raise raised
    return plan
