"""The example rebuilds the paper's closing table, and the docs show what it prints."""

import subprocess
import sys

from tests.shared import ROOT

PROVIDES = {
    "AV": [False, False],
    "SAV": [False, False],
    "MAV": [False, False],
    "RAV": [False, False],
    "GAV": [True, False],
    "Threshold GAV": [True, False],
    "MonAV": [True, False],
    "PAV": [True, True],
}


def test_the_table_is_the_papers_and_the_page_is_current():
    command = [sys.executable, ROOT / "examples/paper_table.py", "--elections", "300"]
    printed = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    verdicts, counterexamples = printed.split("\n\n")
    rows = [line.strip("| ").split(" | ") for line in verdicts.splitlines()[2:]]
    none = "no failure in 300 elections"
    assert {name: [jr == none, ejr == none] for name, _, jr, ejr in rows} == PROVIDES
    page = (ROOT / "docs/paper.md").read_text("utf-8")
    assert verdicts.replace("300", "2,000") in page
    assert counterexamples in page


def test_the_conjecture_on_threshold_gav_is_false():
    script = [
        sys.executable,
        ROOT / "examples/threshold_gav.py",
        "--most",
        "900",
        "--random",
        "200",
    ]
    lines = subprocess.run(script, capture_output=True, text=True, check=True).stdout.splitlines()
    assert [line.split(" | ")[-1] for line in lines[2:]] == ["1 |"] * 2 + ["0 |"] * (len(lines) - 4)
    assert len(lines) > 7 and "\n".join(lines[:4]) in (ROOT / "docs/paper.md").read_text("utf-8")
