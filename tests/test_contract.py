"""One contract for every source. Its rows are in support/sources.py and models.py."""

import inspect
import io
import pickle
import warnings

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from statsmodels.miscmodels.ordinal_model import OrderedModel
from statsmodels.othermod.betareg import BetaModel
from support import GRID, ROOT, fitted, upstream
from support.models import MODELS, VETTED, fit_model, fit_options
from support.null_rows import ECOSYSTEM, OWN
from support.sources import NOT_ITS_OWN, TABLES, example, repeated_measures, sources
from support.storage import check_stored

import bff_adapters as bfa
from bff_adapters._adapters.registry import Role, supported
from bff_adapters._adapters.statsmodels.models.base import read_fit

SAMPLE = example()
D, SOURCES = SAMPLE.data, sources(SAMPLE)
SERIES = ("AutoReg", "ARDL", "ARIMA", "SARIMAX")
NO_LIKELIHOOD = ("GEE", "OrdinalGEE", "NominalGEE", "RLM", "QuantReg", *SERIES)
NO_FORMULA = ("ConditionalLogit", "ConditionalPoisson", "OrdinalGEE", *SERIES)
TOO_NEW = {name for name in ["spearmanrho"] if not hasattr(stats, name)}
EQUATIONS = {"MNLogit": 2, "NominalGEE": 2, "HurdleCountModel": 2}
POSITIVE = np.sum(D["count"] > 0)
N = {"PHReg": D.event.sum(), "GLSAR": 239, "AutoReg": 239, "ARDL": 239}
N |= {"TruncatedLFPoisson": POSITIVE, "TruncatedLFNegativeBinomialP": POSITIVE}


def state(source):
    """Everything that an object and its model hold, down to their caches."""
    source = getattr(source, "_results", source)
    if isinstance(source, np.ndarray):
        return source.tobytes()
    if hasattr(source, "to_csv"):
        return source.to_csv()
    if isinstance(source, dict):
        return {key: state(value) for key, value in source.items()}
    if isinstance(source, tuple | list):
        return list(map(state, source)), state(getattr(source, "__dict__", None))
    if not hasattr(source, "__dict__"):
        return repr(source)
    deep = (np.ndarray, dict, float, int, str, list)
    return {
        key: state(value) if isinstance(value, deep) or key == "model" else id(value)
        for key, value in vars(source).items()
    }


def upstream_p(output):
    if isinstance(output, float):
        return output
    if isinstance(output, dict):
        return [tests["ssr_ftest"][1] for tests, _ in output.values()]
    if hasattr(output, "margeff"):
        return 2 * stats.norm.sf(abs(output.margeff / output.margeff_se))
    if hasattr(output, "test_homogeneity"):
        return output.test_homogeneity().pvalue
    if hasattr(output, "endog_names"):
        return np.ravel([term["stat"]["Pr > F"][:3] for term in output.results.values()])
    if hasattr(output, "columns"):
        return output.filter(regex="^P[Rr]|lb_p").iloc[:, 0].dropna()
    if hasattr(output, "result_frame"):
        return output.result_frame["P>|t|"]
    for name in ("pvalue", "pvalues"):
        if hasattr(output, name):
            return getattr(output, name)
    return output[1]


def h0_of(result):
    return set(np.ravel(result._curve.record.meaning.h0).tolist())


def check(result, pvalue, draw=True):
    if pvalue is not None:
        np.testing.assert_allclose(
            result.pvalue, np.squeeze(pvalue).astype(float), rtol=1e-9
        )
    for test in result if isinstance(result, bfa.BFFTable) else [result]:
        assert (test.df is None) == (test.family == "z")
        assert (test.df_denom is None) == (test.family != "F")
        assert test.group_sizes is None or sum(test.group_sizes) == test.n
        assert all(isinstance(note, str) for note in test.notes)
        # Rule 1, by scipy's own distributions.
        name = {"z": "norm", "F": "f"}.get(test.family, test.family)
        law = getattr(stats, name)(*(df for df in (test.df, test.df_denom) if df))
        low, high = law.cdf(test.statistic), law.sf(test.statistic)
        both = high if test.family in ("chi2", "F") else 2 * min(low, high)
        expected = {"less": low, "greater": high, "two-sided": both}[test.alternative]
        assert test.pvalue == pytest.approx(expected, rel=1e-6, abs=1e-15)
        assert test.peak_bf >= max(1, *test.bf(GRID))
    check_stored(result)
    twin = pickle.loads(pickle.dumps(result))
    assert twin.to_frame().equals(result.to_frame())
    assert repr(result).isascii()
    assert ("\n" in repr(result)) == isinstance(result, bfa.BFFTable)
    summary = result.summary()
    assert max(map(len, summary.as_text().splitlines())) <= 80
    assert summary.as_text().isascii()
    assert "<table" in summary.as_html()
    assert "tabular" in summary.as_latex()
    if draw:
        result.plot().figure.savefig(io.BytesIO(), format="raw", dpi=20)


@pytest.mark.slow
@pytest.mark.parametrize("source", SOURCES, ids=lambda source: source.test.__name__)
def test_outputs_and_calls(source):
    test, args, h0, family, n, extra, options = source
    with upstream():
        output = test(*args, **options)
        before = state(output), state(args)
        warnings.simplefilter("error", bfa.BFFWarning)
        result = bfa.run_test(test, *args, **options)
    assert np.all(result.family == family)
    assert np.all(result.n == n)
    assert h0_of(result) == {h0}
    check(result, upstream_p(output))
    if extra is NOT_ITS_OWN:
        return
    if extra is None:
        with pytest.raises(bfa.BFFError, match=r"run_test\(|bff\(full"):
            bfa.bff(output)
        return
    if extra:
        with pytest.raises(bfa.BFFError, match=r"run_test\("):
            bfa.bff(output)
    direct = bfa.bff(output, **extra)
    # These outputs do not show which test made them, or its estimate.
    vaguer = {"_Bunch": "the null model", "ContrastResults": "the constraint"}
    unseen = vaguer.get(type(output).__name__, h0)
    assert all(each == h0 or (unseen and each.startswith(unseen)) for each in h0_of(direct))
    check(direct, upstream_p(output), draw=False)
    np.testing.assert_allclose(direct.log_bf(GRID), result.log_bf(GRID), rtol=1e-9)
    assert state(output) == before[0]
    assert hasattr(args[0] if args else None, "model") or state(args) == before[1]


@pytest.mark.parametrize("kind", TABLES)
def test_tables(kind):
    table = kind(SAMPLE.square[:2, :2].astype(float))
    before = state(table)
    result = bfa.bff(table)
    assert state(table) == before
    assert result.n == 85
    check(result, table.test_nominal_association().pvalue)


def test_repeated_measures():
    output = repeated_measures(D)
    result = bfa.bff(output)
    assert result["slot"].n == 30
    check(result, output.anova_table["Pr > F"])


def corrected(name, fit):
    """Two models' own errors are wrong. Their adapters' tests check the right ones."""
    return read_fit(fit).results if name in ("NominalGEE", "ZeroInflatedPoisson") else fit


def listed(name, values):
    """Upstream's values in the order of `coefficients`; any left over get no BFF."""
    return np.ravel(values, order="F")[2 if name == "OrdinalGEE" else 0 :]


@pytest.mark.slow
@pytest.mark.parametrize("name", VETTED)
def test_models(name):
    fit, reduced = fit_model(name), fit_model(name, " ~ x")
    before = state(fit)
    overall, table, terms = bfa.bff(fit), bfa.coefficients(fit), bfa.terms(fit)
    bfa.augment_summary(fit)
    nested = None if name in NO_LIKELIHOOD else bfa.bff(reduced, fit)
    assert state(fit) == before

    fit = corrected(name, fit)
    equations = EQUATIONS.get(name, 1)
    assert h0_of(overall) == {"every slope is 0"}
    assert h0_of(table) == h0_of(terms) == {""}
    assert overall.n == (fit.nobs if name.startswith("Conditional") else N.get(name, 240))
    assert overall.df == 3 * equations + (name in SERIES)
    own = "f_pvalue" if name in ("OLS", "WLS", "GLS", "GLSAR") else "llr_pvalue"
    with upstream():
        pvalues, pvalue = listed(name, fit.pvalues), getattr(fit, own, None)
    check(overall, pvalue)
    check(table, pvalues[: len(table)], draw=False)
    check(terms, None, draw=False)
    if name not in NO_FORMULA:
        assert terms.labels[-2:] == ("g", "x")
        assert terms["g"].df == (2 if name == "HurdleCountModel" else 2 * equations)
    if equations == 1:
        slope = "x.L0" if name == "ARDL" else "x"
        assert terms[slope].statistic == pytest.approx(table[slope].statistic ** 2)
        rows = np.eye(np.size(fit.params))[
            [str(each).startswith("g[") for each in fit.model.data.param_names]
        ]
        stated = bfa.bff(fit, hypothesis=rows)
        assert h0_of(stated) == {"the constraints hold"}
        estimates = rows @ np.asarray(fit.params)
        wald = estimates @ np.linalg.solve(
            rows @ np.asarray(fit.cov_params()) @ rows.T, estimates
        )
        assert stated.statistic == pytest.approx(wald / (2 if stated.family == "F" else 1))
        check(stated, None if name in NO_FORMULA else terms["g"].pvalue, draw=False)
    if nested is not None:
        check(nested, None, draw=False)
        assert h0_of(nested) == {"the smaller model"}
        assert nested.df == 2 * equations
        if nested.family == "chi2" and name != "GLM":
            assert nested.statistic == pytest.approx(2 * (fit.llf - reduced.llf))


EXTRAS = {
    "offset": 0.1 * D.z,
    "exposure": D.w,
    "weights": D.w,
    "freq_weights": D.w,
    "groups": D.cluster,
    "strata": D.cluster % 2,
    "status": D.event,
}


@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name in VETTED if name not in SERIES])
def test_models_take_pandas_offsets_weights_and_groups(name):
    with upstream():
        model = MODELS[name](" ~ x + z", D)
    kind, (y, x) = type(model), (model.data.orig_endog, model.data.orig_exog)
    taken = [key for key in EXTRAS if key in inspect.signature(kind).parameters]
    if name.startswith("Conditional"):
        taken = ["groups", "offset"]
    elif name in ("OrdinalGEE", "NominalGEE"):
        y, x, taken = D.grade, D[["x", "z"]], ["groups"]
    elif name.startswith("Truncated"):
        y, x, taken = D["count"], x, ["offset"]
    elif name == "HurdleCountModel":
        taken = []
    elif name == "Probit":
        taken = []  # statsmodels itself cannot fit it with a pandas offset.
    family = {"family": model.family} if name in ("GLM", "GEE") else {}
    found = []
    for form in (pd.Series.copy, pd.Series.to_numpy):
        with upstream():
            model = kind(y, x, **family, **{key: form(EXTRAS[key]) for key in taken})
            fit = model.fit(**fit_options(name))
            found.append(np.r_[bfa.coefficients(fit).statistic, bfa.bff(fit).statistic])
    assert found[0] == pytest.approx(found[1], rel=1e-6)


# statsmodels cannot save a conditional model at all.
@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name in VETTED if "Conditional" not in name])
def test_models_saved_and_loaded(name):
    fits = fit_model(name), fit_model(name, " ~ x")
    # Nor can it save these two, if they were built from a formula.
    if name == "OrderedModel":
        fits = [
            fitted(OrderedModel(D.grade, D[c]), method="bfgs") for c in (["x", "z"], ["x"])
        ]
    if name == "BetaModel":
        fits = [fitted(BetaModel(fit.model.endog, fit.model.exog)) for fit in fits]
    loaded = pickle.loads(pickle.dumps(fits))
    calls = [bfa.bff, bfa.coefficients, bfa.terms]
    for call in calls:
        assert call(loaded[0]).statistic == pytest.approx(call(fits[0]).statistic, rel=1e-8)
    if name not in NO_LIKELIHOOD:
        right = bfa.bff(*fits).statistic
        assert bfa.bff(fits[0], loaded[1]).statistic == pytest.approx(right, rel=1e-8)


def test_every_source_is_tested_and_documented():
    """The other libraries' rows are in tests/adapters/ecosystem."""
    own = [
        name for name in supported(Role.CALL) if name.startswith(("scipy", "statsmodels"))
    ]
    assert {name.rpartition(".")[2] for name in own} - TOO_NEW == {
        each.test.__name__ for each in SOURCES
    }
    page = (ROOT / "docs/sources.md").read_text(encoding="utf-8")
    names = [
        name.rpartition(".")[2] for name in supported(Role.CALL) + supported(Role.MODEL)
    ]
    assert [name for name in (*names, "AnovaRM") if f"{name}`" not in page] == []


def test_every_source_is_calibrated():
    """Rule 9, for every library, whether or not it is installed."""
    names = supported(Role.CALL) + supported(Role.MODEL) + supported(Role.FIT)
    wanted = {(name.partition(".")[0], name.rpartition(".")[2]) for name in names}
    # These stand for their models, Fegaussian is registered to be refused, and Line is
    # another test's own.
    general = ("Model", "ResultsWrapper", "Fegaussian", "Line", *TOO_NEW)
    missing = wanted - {(row.library, row.source) for row in OWN + ECOSYSTEM}
    assert [n for _, n in missing if n not in general and not n.endswith("Results")] == []
