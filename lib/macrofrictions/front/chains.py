"""Draws from a posterior, and their diagnostics."""

import warnings
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ..errors import ModelError, require_path
from ..estimation import storage
from ..model.compiler import Array


@dataclass(frozen=True, repr=False)
class Chains:
    """The result of `Posterior.sample`.

    Attributes:
        draws: an array by chain, draw and parameter.
        log_posterior: an array by chain and draw.
        about: the parameters' `names`, the run's settings, the posterior's `fingerprint`, the
            `mode`, each chain's `acceptance` rate, and the `rejections` by reason.
    """

    draws: Array
    log_posterior: Array
    about: dict[str, Any]

    def frame(self) -> pd.DataFrame:
        """Return the draws as a table, with a column for each parameter."""
        rows = pd.MultiIndex.from_product(
            map(range, self.log_posterior.shape), names=["chain", "draw"]
        )
        return pd.DataFrame(self.draws.reshape(len(rows), -1), rows, self.about["names"])

    def to_arviz(self) -> Any:
        """Return the draws as ArviZ's InferenceData."""
        draws = dict(zip(self.about["names"], np.moveaxis(self.draws, 2, 0), strict=True))
        return _arviz().from_dict(posterior=draws, sample_stats={"lp": self.log_posterior})

    def summary(self) -> pd.DataFrame:
        """Return each parameter's mean, sd and 90% interval, its R-hat and its effective draws."""
        frame, arviz = self.frame(), _arviz()
        each = np.moveaxis(self.draws, 2, 0)
        table = {"mean": frame.mean(), "sd": frame.std()}
        table |= {"5%": frame.quantile(0.05), "95%": frame.quantile(0.95)}
        table["R-hat"] = [arviz.rhat(x) if len(x) > 1 else np.nan for x in each]
        table["effective draws"] = [arviz.ess(x) for x in each]
        return pd.DataFrame(table)

    def save(self, path: str | Path) -> None:
        """Write a new file that `read_chains` opens. An existing file is never replaced."""
        storage.write(
            require_path(path), "chains", self.about, draws=self.draws, heights=self.log_posterior
        )

    def __repr__(self) -> str:
        return "<Chains: {} of {} draws, for {} parameters>".format(*self.draws.shape)


def read_chains(path: str | Path) -> Chains:
    """Open a file written by `Chains.save`."""
    about, arrays = storage.read(require_path(path), "chains")
    if arrays.keys() != {"draws", "heights"} or "names" not in about:
        raise ModelError(f"{path} is damaged: it lacks its draws or their names.")
    return Chains(arrays["draws"], arrays["heights"], about)


def _arviz() -> Any:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", FutureWarning)  # its notice of a coming version
        import arviz
    return arviz
