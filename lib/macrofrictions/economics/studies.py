"""The bundled models by name, and their scores."""

from dataclasses import asdict
from functools import cache
from importlib import import_module

import pandas as pd

from ..errors import require_known
from ..front.model import Model

# Each is a package beside this file: `model.build` makes the model, and a study's
# `published.scores` compares it with the paper. They are imported on first use.
STUDIES = ["liquidity_safety"]
MODELS = ["benchmark", *STUDIES]


def load(name: str) -> Model:
    """Return one of the book's models, at its published parameters."""
    require_known(name, MODELS, "bundled model")
    return _build(name)


def replicate(study: str | None = None) -> pd.DataFrame:
    """Compute the scoreboard of one study or of all: each published number beside ours."""
    if study is not None:
        require_known(study, STUDIES, "study")
    return pd.DataFrame(
        asdict(score)
        for name in ([study] if study else STUDIES)
        for score in import_module(f".{name}.published", __package__).scores(load(name))
    )


@cache
def _build(name: str) -> Model:
    model: Model = import_module(f".{name}.model", __package__).build()
    return model
