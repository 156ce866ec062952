"""Each study's separate Dynare implementation loads, and gives the values that Dynare gave."""

import json
from pathlib import Path

import numpy as np
import pytest

import macrofrictions as mf
from macrofrictions.economics.studies import ESTIMATED, MODELS, export

HERE = Path(__file__).parent
pytestmark = pytest.mark.filterwarnings("error::macrofrictions.ModelWarning")


def load(file, study, *keys):
    expected = json.loads((HERE / "reference" / f"{study}.json").read_text())
    for key in keys:
        expected = expected[key]
    return mf.read_mod(HERE / "mod" / f"{file}.mod"), expected


def agree(model, steady_state, responses):
    assert model.steady_state[list(steady_state)].to_dict() == pytest.approx(
        steady_state, rel=1e-8, abs=1e-12
    )
    solution = model.solve()
    for shock, paths in responses.items():
        ours = solution.irf(shock, 20)
        for name, path in paths.items():
            assert np.abs(ours[name] - path).max() <= 1e-6 * np.abs(path).max() + 1e-9, name


@pytest.mark.parametrize("file, case", [("fh", "baseline"), ("fh_alt", "alternative")])
def test_liquidity_and_safety(file, case):
    model, expected = load(file, "liquidity_safety", case)
    agree(model, expected["steady_state"], expected["irfs"])


def test_its_posterior():
    model = mf.read_mod(HERE / "mod" / "fh_lik.mod")
    posterior = model.posterior(mf.read_data(HERE / "reference" / "fh_data.csv"))
    assert posterior.log_likelihood(posterior.start) == pytest.approx(5506.656209, abs=1e-4)
    ours = mf.load_posterior("liquidity_safety")
    assert posterior.log_prior(posterior.start) == pytest.approx(ours.log_prior(ours.start))


@pytest.mark.parametrize("file, case", [("loans", 0), ("loans_ledger", 1), ("loans_alt", 2)])
def test_loan_search(file, case):
    model, cases = load(file, "loan_search", "cases")
    names = sorted(cases, key=lambda name: (name != "baseline", "ledger" not in name))
    agree(model, cases[names[case]]["steady_state"], cases[names[case]]["irfs"])


@pytest.mark.parametrize("file, case", [("ci", "hidden"), ("ci_cee", "cee")])
def test_hidden_effort(file, case):
    model, expected = load(file, "hidden_effort", "baseline")
    agree(model, expected["irf_steady_state"][case], expected["irfs"][case])


def test_asset_purchases():
    model, expected = load("ccf", "asset_purchases", "baseline", "irf")
    for shock, paths in expected.items():
        ours = model.solve().irf(f"e_{shock}", 20).rename(columns={"infl": "pi"})
        for name, path in paths.items():
            assert ours[name].tolist() == pytest.approx(path, abs=1e-6)


def test_the_great_escape():
    model, expected = load("defk", "great_escape", "scenarios", "baseline")
    path = model.experiment()
    for name, values in expected["paths"].items():
        assert path[name][:30].tolist() == pytest.approx(values, abs=1e-6)


@pytest.mark.parametrize("study", MODELS)
@pytest.mark.parametrize("source", ["the library", "the chapter's download"])
def test_an_export_reads_back(study, source, tmp_path):
    path = HERE.parent / "chapters" / "dynare" / f"{study}.mod"
    if source == "the library":
        (path := tmp_path / "a.mod").write_text(export(study), encoding="utf-8")
    model, read = mf.load(study), mf.read_mod(path)
    responses = {shock: model.solve().irf(shock, 20) for shock in model.shocks}
    agree(read, model.steady_state.to_dict(), responses)  # if stale, run `make exports`
    assert [n.replace("\N{RIGHT SINGLE QUOTATION MARK}", "'") for n in read.equations][
        : len(model.equations)
    ] == list(model.equations)
    if study in ESTIMATED:
        posterior = mf.load_posterior(study)
        assert list(map(repr, read.priors.values())) == [
            repr(mf.Prior(p.family, p.mean, p.sd)) for p in posterior.priors.values()
        ]
        assert read.observed == list(posterior.data)
