"""Choose the path through a network whose jobs a line of machines finishes soonest.

`solve` chooses a path and schedules its jobs; `schedule` and `route` do one of the two. Each
takes a NetworkX graph, a pandas table, a NumPy array, nested lists, a file or an `Instance`, and
gives a `Plan`.

>>> import pathshop
>>> pathshop.schedule([[4, 1, 1, 4], [1, 4, 4, 1]]).makespan
12
"""

from ._instance import Instance, generate
from ._native import VERSION
from ._plan import Delivery, Plan, Point, Shift, WhatIf
from ._reading import read
from ._search import route, schedule, solve
from ._study import table

__version__ = VERSION
__all__ = [
    "Delivery",
    "Instance",
    "Plan",
    "Point",
    "Shift",
    "WhatIf",
    "generate",
    "read",
    "route",
    "schedule",
    "solve",
    "table",
]
