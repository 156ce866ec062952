"""Write a chapter's chosen exercises as a notebook, for a student or for nbgrader."""

import inspect
import json
import re
from collections.abc import Mapping
from typing import Any

from .exercises import Chapter, Exercise, chapters
from .marking import VERSION
from .problems import PROBLEMS

Cell = dict[str, Any]
Numbers = Mapping[str, Mapping[str, float]]  # one student's, for each problem
CODE_STUB, TEXT_STUB = "# Your code here.", "Your answer here."
IMPORTS = "import numpy as np\nimport pandas as pd\n\nimport macrofrictions as mf"
IN_FULL = r"\b(load|gmm|hp_cycle|us_data|Model|DynamicProgram|Outcome|discretise)\("


def notebooks(
    chapter: Chapter, exercises: list[Exercise], problems: list[str], drawn: Mapping[str, Numbers]
) -> tuple[bytes, dict[str, bytes]]:
    """Return the instructor's copy, and for each student one with nothing that gives an answer."""
    advice = "Run the set-up first. Write in the cells provided, and keep this file's name."
    set_up = "%%capture\n# Set-up: the chapter's code, run without showing its results.\n"
    set_up += chapter.set_up(exercises) if exercises else IMPORTS
    top = [_cell("markdown", f"# {chapter.title}\n\n{advice}"), _cell("code", set_up, "set-up")]
    top[1]["metadata"]["jupyter"] = {"source_hidden": bool(exercises)}

    solved = top + _exercises(chapter, exercises, student=False) + _problems(problems, None)
    blank = top + _exercises(chapter, exercises, student=True)
    handouts = {who: _file(blank + _problems(problems, numbers)) for who, numbers in drawn.items()}
    return _file(solved), handouts


def _exercises(chapter: Chapter, exercises: list[Exercise], student: bool) -> list[Cell]:
    cells = []
    for e in exercises:
        words = _standing_alone("\n\n".join(e.prose))
        cells += [
            _cell("markdown", f"## {e.title}\n\n{_standing_alone(e.statement)}", e.label),
            _answer("code", f"{e.label}-code", chapter.worked(e), student),
            _answer("markdown", f"{e.label}-words", words, student, 5),
        ]
    return cells


def _problems(labels: list[str], numbers: Numbers | None) -> list[Cell]:
    """Without a student's `numbers`, these are the instructor's cells."""
    cells, student = [], numbers is not None
    for label in labels:
        problem = PROBLEMS[label]
        marker = f'grading.Marker("{label}", version={VERSION})'
        given = f"from macrofrictions import grading\n\ngiven = {marker}.given"
        if numbers is not None:
            given = f"given = {json.dumps(numbers[label])}"
        worked = re.sub(IN_FULL, r"mf.\1(", inspect.getsource(problem.solve))
        worked += f"\n\nanswer = {problem.solve.__name__}(**given)"
        test = "# This cell is replaced by a test when your work is marked."
        if not student:
            test += "\n### BEGIN HIDDEN TESTS\nfrom macrofrictions import grading\n\n"
            test += f"{marker}.check(answer)\n### END HIDDEN TESTS"
        ask = "Your numbers are in `given`. Set `answer` to your result, to within 0.1%."
        cells += [
            _cell("markdown", f"## {problem.title}\n\n{problem.statement}\n\n{ask}", label),
            _cell("code", f"{given}\nanswer = None", f"{label}-given"),
            _answer("code", f"{label}-code", worked, student),
            _cell("code", test, f"{label}-test", 5),
        ]
    return cells


def _answer(kind: str, name: str, worked: str, student: bool, points: int = 0) -> Cell:
    stub = CODE_STUB if kind == "code" else TEXT_STUB
    text = stub if student else f"### BEGIN SOLUTION\n{worked}\n### END SOLUTION"
    return _cell(kind, text, name, points, solution=True)


def _file(cells: list[Cell]) -> bytes:
    metadata = {
        "kernelspec": {"name": "python3", "display_name": "Python 3", "language": "python"},
        "macrofrictions": {"format": "assignment", "version": VERSION},
    }
    cells = [cell | {"id": f"cell-{j}"} for j, cell in enumerate(cells)]
    whole = {"cells": cells, "metadata": metadata, "nbformat": 4, "nbformat_minor": 5}
    return (json.dumps(whole, indent=1) + "\n").encode()


def _cell(kind: str, text: str, name: str = "", points: int = 0, solution: bool = False) -> Cell:
    cell: Cell = {"cell_type": kind, "metadata": {}, "source": text.splitlines(keepends=True)}
    if name:
        grading = {"grade_id": name, "grade": bool(points), "solution": solution, "task": False}
        grading |= {"locked": not solution, "schema_version": 3} | (
            {"points": points} if points else {}
        )
        cell["metadata"] = {"nbgrader": grading, "deletable": False, "editable": solution}
    return cell | ({"execution_count": None, "outputs": []} if kind == "code" else {})


def _standing_alone(text: str) -> str:
    """Quote the equations that a text refers to, and turn its links into words."""
    equations = {n: tex for chapter in chapters().values() for n, tex in chapter.equations.items()}
    titles = {e.label: e.title for chapter in chapters().values() for e in chapter.exercises}
    for j, label in enumerate(dict.fromkeys(re.findall(r"\{eq\}`([\w-]+)`", text))):
        letter = chr(ord("A") + j)
        text = text.replace(f"{{eq}}`{label}`", f"({letter})")
        text += f"\n\nEquation ({letter}) is\n\n$$\n{equations[label]}\n$$"
    text = re.sub(r"\{ref\}`([\w-]+)`", lambda m: f'the exercise "{titles[m[1]]}"', text)
    return re.sub(r"\[([^][]+)\]\(\w+\.(?:ipynb|md)[^)]*\)", r"\1", text)
