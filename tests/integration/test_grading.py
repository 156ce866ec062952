"""An assignment from release to marks, through nbgrader."""

import os
import subprocess
import sys
from pathlib import Path

import nbformat
import pandas as pd
from nbclient import NotebookClient

from macrofrictions.presentation.cli import main
from macrofrictions.presentation.course.problems import PROBLEMS

WORK = """
model = mf.Model(
    ["1 = 0.99*(c/c(+1))^sigma*(0.975 + alpha*y(+1)/k)", "y = exp(a)*k(-1)^alpha",
     "k = y - c + 0.975*k(-1)", "a = rho*a(-1) + e"], given, {"e": 0.01})
answer = 100*model.solve().irf("e").c[0]/model.steady_state.c
"""


def test_right_wrong_empty_and_tampered_answers(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    easy = {"alpha": 0.3, "sigma": 1, "rho": 0.999}
    work = {
        "right": {"code": WORK},
        "wrong": {"code": WORK + "answer *= 1.01"},
        "empty": {},
        "sly": {
            "given": f"given = {easy}",
            "code": f"answer = {PROBLEMS['graded-saving'].solve(**easy)}",
            "test": "pass",
        },
    }
    students = [word for student in work for word in ("--student", student)]
    assert main(["assign", "graded-saving", "firm-news", "--course", str(tmp_path), *students]) == 0

    def nbgrader(*arguments):
        done = subprocess.run(
            [sys.executable, "-m", "nbgrader", *arguments],
            cwd=tmp_path,
            capture_output=True,
            text=True,
        )
        assert done.returncode == 0, done.stderr

    nbgrader("generate_assignment", "assignment")
    for student, changes in work.items():
        (folder := tmp_path / "submitted" / student / "assignment").mkdir(parents=True)
        for path in (tmp_path / "handouts" / student / "assignment").iterdir():
            notebook = nbformat.read(path, 4)
            if student == "empty":
                NotebookClient(notebook).execute()  # an untouched handout runs
            for cell in notebook.cells:
                name = cell.metadata.get("nbgrader", {}).get("grade_id", "")
                cell.source = changes.get(name.removeprefix("graded-saving-"), cell.source)
            if path.stem == "solution" or student == "empty":
                nbformat.write(notebook, folder / path.name)
    nbgrader("autograde", "assignment")
    nbgrader("export", "--to", "marks.csv")
    marks = pd.read_csv(tmp_path / "marks.csv", index_col="student_id")
    assert marks.score.to_dict() == {"right": 5, "wrong": 0, "empty": 0, "sly": 0}
    assert (marks.max_score == 10).all()
