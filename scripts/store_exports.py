"""Write each bundled model to chapters/dynare/, from where its chapter offers it."""

from pathlib import Path

from macrofrictions.economics.studies import MODELS, export

FOLDER = Path(__file__).resolve().parents[1] / "chapters" / "dynare"

for name in MODELS:
    draft = FOLDER / f".{name}.part"
    draft.write_text(export(name), encoding="utf-8", newline="\n")
    draft.replace(FOLDER / f"{name}.mod")
