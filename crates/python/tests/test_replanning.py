"""Crews, due dates and progress, from the keywords to the members of the plan."""

import datetime
import pickle

import openpyxl
import pytest

import pathshop

ORDERS = {"job": ["door", "gate", "sill"], "cut": [2, 4, 3], "weld": [7, 3, 0], "due": [9, 8, 6]}
SHOP = {"crews": {"weld": 2}, "skip_zeros": True, "due": "due", "objective": "total-tardiness"}


def test_a_plan_names_its_late_jobs_and_its_crews():
    plan = pickle.loads(pickle.dumps(pathshop.schedule(ORDERS, **SHOP)))
    plan.check()
    assert (plan.objective, plan.value, plan.makespan) == ("total-tardiness", 4, 9)
    assert list(plan.late.items()) == [("sill", 3), ("gate", 1)]
    assert plan.jobs["gate"] == pathshop.Delivery(end=9, due=8, tardiness=1)
    assert plan.crews["weld"] == {1: ["door"], 2: ["gate"]}
    assert plan.moved is None
    assert str(plan).startswith("2 of 3 jobs are late: sill by 3, gate by 1")
    table = plan.to_dataframe()
    assert (len(table), set(table.crew), table.tardiness.max()) == (5, {1, 2}, 3)


def test_the_rest_is_planned_from_the_earlier_plan():
    done = [{"job": "door", "machine": "cut", "start": 0, "end": 3}]
    earlier = pathshop.schedule(ORDERS, **SHOP)
    plan = pathshop.schedule(ORDERS, **SHOP, progress=done, now=3, start=earlier)
    plan.check()
    assert plan.moved["door"] == pathshop.Shift(earlier_end=9, end=10, reordered=False)
    assert list(plan.to_dataframe().recorded) == [True, False, False, False, False]


def test_working_hours_give_clock_times(tmp_path):
    hours = "08:00-12:00,13:00-17:00"
    plan = pathshop.schedule(ORDERS, **SHOP, start_date="2027-03-05", working_hours=hours)
    monday_at_nine = datetime.datetime.fromisoformat("2027-03-08 09:00")
    assert plan.to_dataframe().end_date.max() == monday_at_nine
    plan.save(tmp_path / "plan.xlsx")
    latest = [cell.value for cell in openpyxl.load_workbook(tmp_path / "plan.xlsx")["Jobs"][2]]
    assert latest[:5] == ["sill", 9, 6, 3, monday_at_nine]


def test_hints_name_keywords():
    with pytest.warns(UserWarning, match="`skip_zeros=True`"):
        plan = pathshop.schedule([[0, 1], [2, 1]], lags={"M1": 1}, any_order=True)
    assert plan.to_dict()["permutation"] is False
    with pytest.raises(ValueError, match="give the due dates with `due`"):
        pathshop.schedule([[1, 2]], objective="max-tardiness")
