"""Plans for Microsoft Project, which MPXJ reads and schedules again. PATHSHOP names the binary.

PROJECT_PLANS sets how many seeded plans are tried.
"""

import csv
import datetime
import os
import random
import subprocess
from pathlib import Path

import jpype
import mpxj  # noqa: F401 (puts MPXJ on the class path)
import pytest

RAILWAY = Path(__file__).parents[4] / "fixtures/railway/railway.json"
STAGES = ["dig", "pour", "lay", "seal"]
START = ["--start-date", "2027-03-22"]
CALENDARS = [
    [],
    ["--workdays", "sun-thu"],
    ["--hours-per-day", "7.5"],
    ["--hours-per-day", "24", "--workdays", "mon-sun"],
    ["--working-hours", "06:00-14:00,14:30-22:00"],
    ["--working-hours", "22:00-02:00,02:30-06:00", "--workdays", "mon-sat"],
    ["--working-hours", "08:00-08:20,09:00-09:25", "--time-unit", "minutes"],
]
# Each plan has one of these, and crews, lags, setups and skipped stages by chance.
RULES = [
    [],
    ["--order", "fixed"],
    ["--any-order"],
    ["--no-wait"],
    ["--blocking"],
    ["--no-wait", "--blocking"],
    ["--closed", "pour=3.3..9", "--closed", "lay=2027-03-30..2027-04-06"],
    ["--lag-days", "pour=cure", "--closed", "lay=12..17.25", "--permutation"],
    ["--lag-days", "dig=2", "--lag-days", "lay=cure"],
    ["--release", "ready", "--due", "due", "--objective", "total-tardiness"],
    ["--release", "ready", "--closed", "dig=1..6"],
]
# Project counts in tenths of a minute, and the table in seconds.
TICK = datetime.timedelta(seconds=6)


@pytest.fixture(scope="module")
def java():
    jpype.startJVM("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC")
    return lambda name: jpype.JClass(f"org.mpxj.{name}")


@pytest.fixture
def export(java, tmp_path):
    """Runs a command, and gives its plan as MPXJ reads it, and the rows of its table."""
    binary = Path(os.environ["PATHSHOP"]).absolute()

    def run(*args):
        limits = ["--work-limit", "2e5", "--threads", "1"]
        command = [binary, *args, *START, *limits, "-o", "plan.xml", "-o", "plan.csv"]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        with open(tmp_path / "plan.csv", newline="", encoding="utf-8") as table:
            rows = list(csv.DictReader(table))
        return java("mspdi.MSPDIReader")().read(str(tmp_path / "plan.xml")), rows

    return run


def operations(project):
    tasks = [task for task in project.getTasks() if task.getOutlineLevel() == 2]
    return {(str(task.getText(2)), str(task.getText(1))): task for task in tasks}


def spans(project):
    return {
        key: [datetime.datetime.fromisoformat(str(at)) for at in (it.getStart(), it.getFinish())]
        for key, it in operations(project).items()
    }


def schedule_again(java, project):
    assert all(task.getTaskMode() == java("TaskMode").AUTO_SCHEDULED for task in project.getTasks())
    start = project.getProjectProperties().getStartDate()
    java("cpm.MicrosoftScheduler")().schedule(project, start)
    return spans(project)


def constrained(project):
    tasks = operations(project).items()
    return {key for key, task in tasks if task.getConstraintType().name() != "AS_SOON_AS_POSSIBLE"}


def assert_it_stands(java, project, rows):
    """The tasks have the dates of the table, and none moves when they are scheduled again."""
    written = spans(project)
    assert set(written) == {(row["job"], row["machine"]) for row in rows}
    tasks = operations(project)
    for row in rows:
        start, end = written[row["job"], row["machine"]]
        dates = [datetime.datetime.fromisoformat(row[it]) for it in ("start_date", "end_date")]
        if start == end and not tasks[row["job"], row["machine"]].getMilestone():
            # Behind a lag or a constraint, work of no length stands at the start of the next work.
            assert start >= dates[0] - TICK, row
        elif " " in row["start_date"]:
            assert max(abs(start - dates[0]), abs(end - dates[1])) <= TICK, row
        else:
            # Work that ends at midnight has ended on the day before.
            last = end - TICK if float(row["end"]) > 0 else end
            assert [min(start, last).date(), last.date()] == [it.date() for it in dates], row
    assert schedule_again(java, project) == written


def seeded_shop(seed, folder):
    """Writes a shop's files, and gives the command that schedules it."""
    dice = random.Random(seed)
    digits = dice.choice([0, 1, 4])

    def time(most):
        return 0 if dice.random() < 0.12 else round(dice.uniform(0.5, most), digits)

    jobs = [
        [f"j{job}", *(time(7) for _ in STAGES), time(3), time(15), 5 + time(30), "abc"[job % 3]]
        for job in range(dice.randint(4, 9))
    ]
    setups = [[one, other, time(2)] for one in "abc" for other in "abc" if one != other]
    tables = {
        "jobs.csv": [["job", *STAGES, "cure", "ready", "due", "kind"], *jobs],
        "setups.csv": [["from", "to", "time"], *setups],
        "holidays.csv": [["2027-03-24"], ["2027-03-26"], ["2027-03-29"], ["2027-04-15"]],
    }
    for name, rows in tables.items():
        (folder / name).write_text("".join(",".join(map(str, row)) + "\n" for row in rows))
    command = ["schedule", "jobs.csv", "--holidays", "holidays.csv"]
    command += [word for stage in STAGES for word in ("--machine", stage)]
    by_chance = [
        ["--crews", "dig=2", "--crews", "lay=3"],
        ["--crews", "pour=2"],
        ["--lag", "dig=1.5", "--lag", "lay=cure"],
        ["--setups", "setups.csv", "--family", "kind"],
        ["--skip-zeros"],
    ]
    command += [word for flags in by_chance if dice.random() < 0.5 for word in flags]
    return command + CALENDARS[seed % len(CALENDARS)] + RULES[seed % len(RULES)]


SEEDS = range(int(os.environ.get("PROJECT_PLANS", 33)))


@pytest.mark.parametrize("seed", SEEDS)
def test_no_task_moves(java, export, tmp_path, seed):
    command = seeded_shop(seed, tmp_path)
    project, rows = export(*command)
    released = {row["job"] for row in rows if float(row.get("release", 0)) > 0}
    assert sorted(job for job, _ in constrained(project)) == sorted(released)
    assert_it_stands(java, project, rows)


@pytest.mark.parametrize("seed", SEEDS)
def test_no_task_moves_from_a_compact_start(java, export, tmp_path, seed):
    assert_it_stands(java, *export(*seeded_shop(seed, tmp_path), "--starts", "compact"))


@pytest.mark.parametrize("seed", SEEDS)
def test_no_task_moves_after_progress(java, export, tmp_path, seed):
    command = [it for it in seeded_shop(seed, tmp_path) if it not in ("--no-wait", "--blocking")]
    _, rows = export(*command)
    now = round(0.4 * max(float(row["end"]) for row in rows), 1)
    # The work ran ahead of the plan, so that it breaks lags and setups. Some of it is overdue.
    begun = [row for row in rows if 0.9 * float(row["start"]) < now]
    records = ["job,machine,crew,start,end"]
    for row in begun:
        start, end = (round(0.9 * float(row[it]), 6) for it in ("start", "end"))
        end = "" if end >= now else end
        records.append(f"{row['job']},{row['machine']},{row.get('crew', 1)},{start},{end}")
    (tmp_path / "done.csv").write_text("\n".join(records))
    project, rows = export(*command, "--progress", "done.csv", "--now", str(now + seed % 3))
    started = {key for key, it in operations(project).items() if it.getActualStart() is not None}
    assert started == {(row["job"], row["machine"]) for row in begun}
    assert_it_stands(java, project, rows)


def test_a_longer_task_moves_the_others_as_it_would_in_the_plan(java, export, tmp_path):
    rules = ["--order", "fixed", "--lag-days", "dig=3", "--closed", "lay=2027-04-05..2027-04-07"]

    def plan(days):
        (tmp_path / "jobs.csv").write_text(f"job,dig,lay\nP,{days},4\nQ,3,2\nR,1,5\n")
        return export("schedule", "jobs.csv", *rules)[0]

    edited = plan(2)
    for assignment in operations(edited)["P", "dig"].getResourceAssignments():
        assignment.setWork(java("Duration").getInstance(5 * 8, java("TimeUnit").HOURS))
    assert spans(edited) != spans(plan(5))
    assert schedule_again(java, edited) == spans(plan(5))


def test_a_route_has_its_distances_and_its_crews(java, export):
    project, rows = export("solve", RAILWAY, "--crews", "bridges=2", "--title", "Valley line")
    assert project.getProjectProperties().getProjectTitle() == "Valley line"
    tasks = operations(project)
    for row in rows:
        task = tasks[row["job"], row["machine"]]
        distances = [float(row["from_distance"]), float(row["to_distance"])]
        assert [task.getNumber(1), task.getNumber(2)] == distances
        assert str(task.getParentTask().getName()).endswith(f" to {row['to_name']}")
        crew = f"bridges crew {row['crew']}" if row["machine"] == "bridges" else None
        names = [str(it.getResource().getName()) for it in task.getResourceAssignments()]
        assert names == ([crew or f"{row['machine']} crew"] if float(row["duration"]) else [])
    assert_it_stands(java, project, rows)


def test_names_stay_text(export, tmp_path):
    job, long = "<Task>&amp;]]>", "x" * 300
    jobs = f'[{{"id": "{job}", "times": [1]}}, {{"id": "{long}", "times": [2]}}]'
    (tmp_path / "jobs.json").write_text(f'{{"machines": ["a<b, [c]"], "jobs": {jobs}}}')
    project, _ = export("schedule", "jobs.json", "--order", "fixed", "--title", "R&D <\x1b>")
    assert project.getProjectProperties().getProjectTitle() == "R&D <\\u{1b}>"
    first, second = operations(project).values()
    assert first.getName() == "a<b, [c] <Task>&amp;]]>"
    assert len(second.getName()) == 255
    assert second.getNotes() == f"a<b, [c] {long}"
    assert [str(it.getName()) for it in project.getResources()] == ["a<b  (c) crew"]
