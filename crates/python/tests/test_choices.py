"""Alternatives, what-if and compact starts."""

import pickle

import pytest

import pathshop

ARCS = {
    "id": ["ab", "bc", "bc2", "ac"],
    "from": ["A", "B", "B", "A"],
    "to": ["B", "C", "C", "C"],
    "dig": [4, 6, 7, 12],
    "drain": [1, 1, 2, 2],
    "lay": [3, 3, 2, 6],
}


def test_alternatives_are_plans_and_too_few_are_warned_of() -> None:
    with pytest.warns(UserWarning, match="only 2 alternatives.*raise `overlap`"):
        plan = pathshop.solve(ARCS, "A", "C", order="fixed", alternatives=3)
    plan.check()
    others = pickle.loads(pickle.dumps(plan)).alternatives
    assert [(it.arcs, it.makespan) for it in others] == [(["ab", "bc2"], 15), (["ac"], 20)]
    assert (plan.overlap, others[0].overlap) == (None, pytest.approx(8 / 18))
    others[0].check()


def test_what_if_lists_each_run_and_announces_it() -> None:
    runs: list[str] = []
    plan = pathshop.solve(ARCS, "A", "C", order="fixed", what_if="crews", on_run=runs.append)
    assert plan.what_if[0] == pathshop.WhatIf("dig", 2, 11, None, 11, "optimal")
    assert runs == [f'"{machine}" with 2 crews' for machine in ("dig", "drain", "lay")]
    with pytest.raises(ValueError, match="`what_if`"):
        pathshop.solve(ARCS, "A", "C", what_if="money")


def test_compact_starts_use_up_the_float() -> None:
    early, compact = (
        pathshop.schedule([[4, 1]] * 3, order="fixed", starts=starts).to_dataframe()[3:]
        for starts in ("early", "compact")
    )
    assert (list(early.start), list(early.total_float)) == ([4, 8, 12], [6, 3, 0])
    assert (list(compact.start), list(compact.total_float)) == ([10, 11, 12], [0, 0, 0])
