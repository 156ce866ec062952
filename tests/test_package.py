"""The package's shape: its layers, its public names and what it imports."""

import ast
import subprocess
import sys
from pathlib import Path

import macrofrictions as mf
from macrofrictions import book

PACKAGE = Path(mf.__file__).parent
LAYERS = ["errors", "model", "solvers", "estimation", "front", "economics", "presentation"]


def test_each_layer_imports_only_from_those_before_it():
    for rank, layer in enumerate(LAYERS[1:], start=1):
        for path in (PACKAGE / layer).rglob("*.py"):
            depth = len(path.relative_to(PACKAGE).parts)
            for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
                if isinstance(node, ast.ImportFrom) and node.level == depth:
                    assert node.module.split(".")[0] in LAYERS[: rank + 1], path


def test_a_first_response_needs_no_heavy_import():
    code = (
        "import sys, macrofrictions as mf; mf.load('liquidity_safety').solve().irf('e_m');"
        "print(sorted({'numba', 'matplotlib', 'sympy', 'statsmodels'} & set(sys.modules)))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"


def test_the_reference_describes_every_public_name():
    reference = (Path(__file__).parents[1] / "chapters" / "library.md").read_text(encoding="utf-8")
    names = [f"mf.{name}" for name in mf.__all__] + [f"book.{name}" for name in book.__all__]
    for prefix, owner in (
        ("model", mf.Model),
        ("solution", mf.Solution),
        ("posterior", mf.Posterior),
        ("problem", mf.DynamicProgram),
        ("policy", mf.Policy),
        ("file", mf.ModFile),
    ):
        names += [f"{prefix}.{name}" for name in vars(owner) if not name.startswith("_")]
    assert [name for name in names if f"`{name}" not in reference] == []
    assert all(getattr(mf, name) for name in mf.__all__)
