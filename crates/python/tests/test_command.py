"""The command that the wheel installs."""

import json
import signal
import subprocess
import sys
from pathlib import Path

import pytest

SCRIPT = Path(sys.executable).with_name("pathshop")


@pytest.mark.parametrize("start", [[SCRIPT], [sys.executable, "-m", "pathshop"]])
@pytest.mark.parametrize(
    "arguments",
    [["--help"], ["solve", "--nonsense"], ["check", "nowhere.csv", "é.json"], ["inspect", "j.csv"]],
)
def test_it_answers_as_the_binary_does(cli, tmp_path, start, arguments):
    (tmp_path / "j.csv").write_text("job,cut,weld\na,1,2\n")
    own = subprocess.run([*start, *arguments], cwd=tmp_path, capture_output=True, text=True)
    other = cli(*arguments)
    assert (own.returncode, own.stdout, own.stderr) == (
        other.returncode,
        other.stdout,
        other.stderr,
    )


def test_ctrl_c_keeps_the_best_plan(cli, tmp_path):
    cli("generate", "taillard", "51", "-o", "shop.json")
    command = [SCRIPT, "schedule", "shop.json", "--json", "--verbose", "--time-limit", "inf"]
    pipe = subprocess.PIPE
    with subprocess.Popen(command, cwd=tmp_path, stdout=pipe, stderr=pipe, text=True) as process:
        process.stderr.readline()
        process.send_signal(signal.SIGINT)
        plan, log = process.communicate()
    assert (process.returncode, json.loads(plan)["stopped_by"]) == (130, "interrupt")
    assert "Traceback" not in log
