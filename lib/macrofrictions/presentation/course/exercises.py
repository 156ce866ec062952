"""The exercises in the chapters, and the code that they rely on."""

import ast
import json
import re
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from .sources import root

EXERCISE = re.compile(r"`{3,}\{exercise\} (.*)\n:label: (\S+)\n((?s:.*))\n`{3,}\s*$")
EQUATION = re.compile(r"\$\$\n((?:(?!\$\$).)*)\n\$\$ \(([\w-]+)\)", re.S)


@dataclass
class Exercise:
    chapter: str
    title: str
    label: str
    statement: str
    kind: str
    difficulty: int
    prose: list[str] = field(default_factory=list)  # of the solution
    code: list[str] = field(default_factory=list)


@dataclass
class Chapter:
    """`code` has each cell before the exercises, and whether readers see it."""

    name: str
    title: str
    code: list[tuple[str, bool]]
    equations: dict[str, str]
    exercises: list[Exercise]

    def set_up(self, chosen: list[Exercise]) -> str:
        """Return the code that readers see, and any hidden check that sets a name in use."""
        wanted = _names([code for e in chosen for code in e.code], ast.Load)
        kept: list[str] = []
        for code, seen in reversed(self.code):
            if seen or wanted & _names([code], ast.Store):
                kept.insert(0, code)
                wanted = (wanted - _names([code], ast.Store)) | _needs(code)
        return "\n\n".join(kept)

    def worked(self, exercise: Exercise) -> str:
        """Return a solution's code, after that of any earlier solution that it builds on."""
        earlier = self.exercises[: self.exercises.index(exercise)]
        code = "\n\n".join(exercise.code)
        for other in reversed(earlier):
            if _needs(code) & _names(other.code, ast.Store):
                code = "\n\n".join([*other.code, code])
        return code


@cache
def chapters() -> dict[str, Chapter]:
    """Read the chapters that have exercises, in the book's order."""
    names = re.findall(r"file: chapters/(\w+)", (root() / "_toc.yml").read_text(encoding="utf-8"))
    paths = [root() / "chapters" / f"{name}.ipynb" for name in names]
    found = [_read(p.stem, json.loads(p.read_bytes())["cells"]) for p in paths if p.is_file()]
    return {chapter.name: chapter for chapter in found if chapter.exercises}


def _read(name: str, cells: list[dict[str, Any]]) -> Chapter:
    texts = ["".join(cell["source"]) for cell in cells]
    equations = {label: tex for text in texts for tex, label in EQUATION.findall(text)}
    chapter = Chapter(name, texts[0].partition("\n")[0].lstrip("# "), [], equations, [])
    solving = False
    for cell, text in zip(cells, texts, strict=True):
        about, is_code = cell["metadata"], cell["cell_type"] == "code"
        if "exercise" in about and (match := EXERCISE.match(text)):
            title, label, statement = match.groups()
            chapter.exercises.append(
                Exercise(name, title, label, statement.strip(), **about["exercise"])
            )
        elif text.startswith("```{solution-"):
            solving = text.startswith("```{solution-start")
        elif solving:
            last = chapter.exercises[-1]
            (last.code if is_code else last.prose).append(text)
        elif is_code and not chapter.exercises:
            chapter.code.append((text, "remove-cell" not in about.get("tags", [])))
    return chapter


def _names(codes: list[str], use: type) -> set[str]:
    """Find the names that some code reads (ast.Load) or sets (ast.Store)."""
    found = set()
    for node in (node for code in codes for node in ast.walk(ast.parse(code))):
        if isinstance(node, ast.Name) and isinstance(node.ctx, use):
            found.add(node.id)
        elif isinstance(node, ast.FunctionDef | ast.alias) and use is ast.Store:
            found.add(getattr(node, "asname", None) or node.name)
    return found


def _needs(code: str) -> set[str]:
    """Find the names that some code reads before it sets them."""
    needed, known = set[str](), set[str]()
    for statement in ast.parse(code).body:
        text = [ast.unparse(statement)]
        local = {node.arg for node in ast.walk(statement) if isinstance(node, ast.arg)}
        if not isinstance(statement, ast.Assign | ast.AugAssign):
            local |= _names(text, ast.Store)
        needed |= _names(text, ast.Load) - known - local
        known |= _names(text, ast.Store)
    return needed
