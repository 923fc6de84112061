"""Checks of a regression's assumptions. Their outputs are bare tuples, so need run_test."""

from dataclasses import replace
from typing import Any, NoReturn

import numpy as np
from scipy import special

from ..._columns import Array
from ..._errors import BFFError
from ..._record.meaning import EffectKind, Nominal
from ..._record.pvalues import disagrees
from ..._record.record import Family, Note, Record, note_where
from ..call import Call
from ..extraction import departure_test, extracted, floats, same_data
from ..given import Given
from ..notes import P_DIFFERS
from ..refusals import NORMALITY, refuse_tests
from ..registry import Role, reads, refuse
from ..regression.checks import fit_notes
from ..regression.design import DesignMatrix
from ..regression.model import quietly
from ..regression.scaling import RESCALE, same_tests
from .contrasts import contrast
from .models.base import StatsmodelsFit, read_fit

# A mean square this many times the rest's is ten SDs out, which chance does not give.
_DWARFS = 100
_HOME = "statsmodels.stats.diagnostic"
_LINEAR = "a linear relation"
_VARIANCE_RATIO = Note(
    "This F is a ratio of variances, near 1 under H0, so it gives no observed effect or "
    "interval. Under H1 it is only approximately a noncentral F."
)
RESCALED = Note(
    "statsmodels lost part of this test to rounding, because of the variables' scale. "
    "This is the same test on centred and rescaled variables.",
    caution=P_DIFFERS,
)


def _lm_test(name: str, h0: str, call: Call, df: float, n: float) -> Record:
    statistic, pvalue = tuple(call.result)[:2]
    return departure_test(name, statistic, pvalue, family=Family.CHI2, df=df, n=n, h0=h0)


def _explained(design: DesignMatrix, response: Array) -> float:
    """The sum of squares that the columns explain."""
    return float(np.sum((response @ design.standard) ** 2) / len(response))


def _refuse_scaling(test: str) -> NoReturn:
    raise BFFError(
        f"{test} has lost part of its auxiliary regression to rounding, because the "
        f"variables are badly scaled or nearly collinear. {RESCALE}"
    )


def _squares_test(
    name: str, call: Call, design: DesignMatrix, studentized: bool = True
) -> Record:
    """Regress the squared residuals on `design`, and hold statsmodels to the answer."""
    squares = floats(call["resid"]).ravel() ** 2
    centred, n = squares - squares.mean(), squares.size
    right = _explained(design, centred)
    right /= centred.var() if studentized else 2 * squares.mean() ** 2
    theirs, pvalue = call.result[:2]
    record = extracted(name, theirs, pvalue, family=Family.CHI2, df=design.rank - 1, n=n)
    if np.isfinite(theirs) and (
        disagrees(record) or not same_tests(theirs**0.5, np.sqrt(right))
    ):
        _refuse_scaling(call.test.__name__)
    record = _lm_test(name, "constant variance", call, design.rank - 1, n)
    return record.about(EffectKind.SPREAD)


def _with_constant(name: str, data: Any) -> DesignMatrix:
    design = DesignMatrix(floats(data))
    if design.beyond_constant is None:
        raise BFFError(f"{name} has no constant, so the test is wrong. Use add_constant.")
    return design


@reads(Role.CALL, f"{_HOME}.het_breuschpagan")
@quietly()
def breusch_pagan_call(call: Call) -> Record:
    design = _with_constant("exog_het", call["exog_het"])
    if design.rank < design.width:
        raise BFFError("exog_het has aliased columns, which the df count. Drop them.")
    return _squares_test("Breusch-Pagan test", call, design, bool(call["robust"]))


@reads(Role.CALL, f"{_HOME}.het_white")
@quietly()
def white_call(call: Call) -> Record:
    """A dummy's square repeats it, so the df are the auxiliary design's rank."""
    design = _with_constant("exog", call["exog"])
    if call["interaction_terms"] is not None and not call["interaction_terms"]:
        return _squares_test("White's test", call, DesignMatrix(design.matrix**2))
    columns, (first, second) = design.standard, np.triu_indices(design.rank)
    products = columns[:, first] * columns[:, second]
    # Products that should vanish are left with rounding error, which is not a column.
    sizes, vectors = np.linalg.svd(products, full_matrices=False)[1::-1]
    return _squares_test(
        "White's test", call, DesignMatrix(vectors[:, sizes > 1e-8 * sizes[0]])
    )


def _lags_test(name: str, h0: str, call: Call, right: float, df: int, n: int) -> Record:
    """statsmodels' LM test, or `right` if rounding has spoiled it."""
    if not np.isfinite(right) or same_tests(np.sqrt(call.result[0]), np.sqrt(right)):
        return _lm_test(name, h0, call, df, n)
    fields = {"family": Family.CHI2, "df": df, "n": n, "h0": h0}
    return departure_test(name, right, special.chdtrc(df, right), **fields).noted(RESCALED)


def _lags(series: Array, count: int) -> Array:
    """One column for each lag, with zeros before the series starts."""
    padded = np.r_[np.zeros(count), series]
    return np.column_stack([padded[count - lag : -lag] for lag in range(1, count + 1)])


def _r_squared(response: Array, *columns: Array) -> float:
    """With a constant."""
    design = DesignMatrix(np.column_stack([np.ones(len(response)), *columns]))
    centred = response - response.mean()
    return float(_explained(design, centred) / (centred @ centred))


@reads(Role.CALL, f"{_HOME}.het_arch")
@quietly()
def arch_call(call: Call) -> Record:
    squares = floats(call["resid"]).ravel() ** 2
    lags = min(10, squares.size // 5) if call["nlags"] is None else call["nlags"]
    n = squares.size - lags
    if not np.ptp(squares[lags:]) > 1e-12 * squares.max():
        raise BFFError("The squares of resid are constant or NaN, so there is no test.")
    right = (n - call["ddof"]) * _r_squared(squares[lags:], _lags(squares, lags)[lags:])
    return _lags_test("Engle's ARCH test", "no ARCH effects", call, right, lags, n)


@reads(Role.CALL, f"{_HOME}.het_goldfeldquandt")
@quietly()
def goldfeld_quandt_call(call: Call) -> Record:
    ratio, pvalue, ordering, parts = call.rerun(store=True)
    if ordering == "two-sided":
        raise BFFError(
            "A two-sided Goldfeld-Quandt test uses both tails of F, so it has no BFF. Pass "
            "alternative='increasing' or 'decreasing', or use het_breuschpagan."
        )
    small, large = read_fit(parts.resols1), read_fit(parts.resols2)
    for part in (small, large):
        fit_notes(part)
    if ordering == "decreasing":
        small, large, ratio = large, small, 1 / ratio
    record = extracted(
        f"Goldfeld-Quandt test ({ordering})",
        ratio,
        pvalue,
        family=Family.F,
        effect_kind=EffectKind.VARIANCE_RATIO,
        df=large.df_resid,
        df_denom=small.df_resid,
        n=small.n + large.n,
        h0="constant variance",
    )
    swapped = bool(disagrees(record))
    return replace(record, pvalue=None if swapped else record.pvalue).noted(
        _VARIANCE_RATIO,
        *note_where(
            swapped,
            "statsmodels' p-value has the two parts' df the wrong way round. This one has "
            "them right.",
            caution=P_DIFFERS,
        ),
    )


def _dominated(series: Array) -> bool:
    """Whether the first few values, or any one, dwarf the rest."""
    squares, n = (series - np.median(series)) ** 2, series.size
    counts = np.arange(1, n // 4 + 1)
    head, rest = np.cumsum(squares)[: n // 4], np.cumsum(squares[::-1])[::-1][counts]
    # In a short series, the rest are often small by chance.
    times = _DWARFS * max(1, 20 / n) ** 2
    leading = (head / counts > times * rest / (n - counts)) & (head > 0.1 * rest)
    # Skewed values, such as squared residuals, have n chances to give one large value.
    others = np.sort(squares)[:-1]
    lone = squares.max() > max(2 * others.sum(), 3 * times * others.mean())
    return bool(leading.any() or lone)


refuse(
    Role.CALL,
    "statsmodels.tsa.MLEResults.test_serial_correlation",
    message="run_test does not read test_serial_correlation. The same test is "
    "run_test(acorr_ljungbox, fit.standardized_forecasts_error[0, "
    "fit.loglikelihood_burn:], lags=10). Add model_df=p + q for the ARMA terms.",
)


@reads(Role.CALL, f"{_HOME}.acorr_ljungbox")
def ljung_box_call(call: Call) -> Record:
    if call["auto_lag"]:
        raise BFFError(
            "auto_lag picks the lags from the data, so its statistic is no chi2. Pass lags."
        )
    frame, series = call.result, floats(call["x"]).ravel()
    if np.ptp(series) <= 1e-14 * np.abs(series).max():
        raise BFFError("x is constant, so it has no autocorrelation to test.")
    df = frame.index.to_numpy() - call["model_df"]
    statistic = np.where(df > 0, frame["lb_stat"], np.nan)
    record = departure_test(
        "Ljung-Box tests, by lag",
        statistic,
        frame["lb_pvalue"],
        family=Family.CHI2,
        df=df,
        n=len(call["x"]),
        h0="no autocorrelation",
        labels=tuple(frame.index.tolist()),
        **same_data(statistic),
    )
    return record.noted(
        *note_where(df <= 0, "model_df leaves this lag no df."),
        *note_where(
            _dominated(series),
            "One value, or the first few, dominate the sum of squares, so the test says "
            "little about the rest. After differencing, an ARIMA's first residuals are the "
            "series' level: pass fit.resid[fit.loglikelihood_burn:].",
            caution="a few values dominate",
        ),
    )


def _plain_fit(call: Call) -> StatsmodelsFit:
    fit = read_fit(call["res"], "res")
    if fit.whitened:
        raise BFFError(
            f"{call.test.__name__} ignores the weights of a {fit.kind} fit. Fit OLS to "
            "model.wendog and model.wexog, and test that."
        )
    order = call["order_by"]
    numeric = np.ndim(order) and np.asarray(order).dtype.kind in "biuf"
    if numeric and not np.array_equal(np.sort(np.ravel(order)), np.arange(fit.n)):
        raise BFFError(
            f"{call.test.__name__} takes order_by's numbers as row positions, so the "
            "test is wrong. Pass order_by=np.argsort(values)."
        )
    fit_notes(fit)
    return fit


@reads(Role.CALL, f"{_HOME}.acorr_breusch_godfrey")
@quietly()
def breusch_godfrey_call(call: Call) -> Record:
    fit = _plain_fit(call)
    residuals = fit.results.resid
    rows = len(residuals)
    lags = min(10, rows // 5) if call["nlags"] is None else call["nlags"]
    own = fit.blocks[0].design.standard
    right = rows * _r_squared(residuals, own, _lags(residuals, lags))
    return _lags_test("Breusch-Godfrey test", "no autocorrelation", call, right, lags, rows)


def _reset_powers(call: Call, fit: StatsmodelsFit) -> Array:
    """The columns that linear_reset adds, in units that keep their digits."""
    from statsmodels.multivariate.pca import PCA

    exog, power, constant = fit.exog, call["power"], bool(fit.results.k_constant)
    if call["test_type"] == "fitted":
        base = fit.results.fittedvalues[:, None]
    elif call["test_type"] == "exog":
        base = exog[:, ~np.all((exog == exog.max(0)) | (exog == exog.min(0)), axis=0)]
    else:
        rest = np.delete(exog, fit.model.data.const_idx, axis=1) if constant else exog
        options = {"standardize": constant, "demean": constant, "method": "nipals"}
        base = PCA(rest, ncomp=1, **options).factors[:, :1]
    powers = np.sort(power) if np.ndim(power) else np.arange(2, power + 1)
    # Centring keeps the span only if every lower power is in it.
    if fit.slopes[0] is not None and powers[-1] == len(powers) + 1:
        base = base - base.mean(axis=0)
    return np.hstack([(base / np.abs(base).max(axis=0)) ** each for each in powers])


@reads(Role.CALL, f"{_HOME}.linear_reset")
@quietly()
def reset_call(call: Call) -> Record:
    from statsmodels.regression.linear_model import OLS

    fit = _plain_fit(call)
    own, powers = fit.blocks[0].design.standard, _reset_powers(call, fit)
    added = DesignMatrix(np.column_stack([own, powers])).rank - own.shape[1]
    if not added or (added < powers.shape[1] and call["test_type"] == "fitted"):
        raise BFFError(
            "The fitted values or predictors take too few values for their powers to add "
            "anything, as with categories alone. Lower power, or use another test."
        )
    new = np.linalg.svd(powers - own @ (own.T @ powers) / fit.n, full_matrices=False)[0]
    wider = np.column_stack([own, new[:, :added] * np.sqrt(fit.n)])
    again = OLS(fit.results.resid / fit.results.resid.std(), wider).fit(
        cov_type=call["cov_type"], cov_kwds=call["cov_kwds"] or {}
    )
    rows = np.eye(wider.shape[1])[-added:]
    right = again.wald_test(rows, use_f=call["use_f"], scalar=True)
    theirs = call.result
    same = added == powers.shape[1] and right.df_denom == theirs.df_denom
    same = same and bool(same_tests(np.sqrt(theirs.statistic), np.sqrt(right.statistic)))
    same = same and getattr(theirs, "df_num", added) == added
    notes: tuple[Note, ...] = ()
    if added < powers.shape[1]:
        text = "Some powers repeat other columns. statsmodels counts them; this does not."
        notes += (RESCALED._replace(text=text),)
    elif not same:
        notes += (RESCALED,)
    nominal = Nominal.NO if call["cov_type"] == "nonrobust" else Nominal.NOT_LEAST_SQUARES
    record = contrast(theirs if same else right, Given(n=fit.n))
    return replace(record, name="Ramsey's RESET test", notes=notes).with_fields(
        h0=_LINEAR, nominal=nominal
    )


@reads(Role.CALL, f"{_HOME}.linear_rainbow")
@quietly()
def rainbow_call(call: Call) -> Record:
    fit, share = _plain_fit(call), call["frac"]
    low = np.ceil(0.5 * (1 - share) * fit.n)
    middle = min(np.floor(low + share * fit.n), fit.n) - low
    fields = {"df": fit.n - middle, "df_denom": middle - fit.blocks.rank, "n": fit.n}
    try:
        record = departure_test(
            "Rainbow test", *call.result, h0=_LINEAR, family=Family.F, **fields
        )
    except BFFError:
        raise BFFError(
            "The middle rows do not estimate every coefficient, so the Rainbow test's df "
            "are wrong. Raise frac, or change order_by."
        ) from None
    return record.about(EffectKind.VARIANCE_RATIO).noted(_VARIANCE_RATIO)


@reads(Role.CALL, f"{_HOME}.linear_harvey_collier")
@quietly()
def harvey_collier_call(call: Call) -> Record:
    fit, result = _plain_fit(call), call.result
    if np.isnan(result.statistic):
        raise BFFError(
            "linear_harvey_collier gives NaN if it skips more than 3 rows, as it must for "
            f"this fit's {fit.blocks.rank} coefficients. Use linear_reset or "
            "linear_rainbow."
        )
    return departure_test(
        "Harvey-Collier test", *result, family=Family.T, df=result.df, n=fit.n, h0=_LINEAR
    )


refuse_tests("statsmodels.tsa", "adfuller kpss coint range_unit_root_test coint_johansen")
refuse_tests("statsmodels.tsa", "ZivotAndrewsUnitRoot UECMResults.bounds_test")
refuse_tests("statsmodels.stats", "durbin_watson breaks_cusumolsresid breaks_hansen")
refuse_tests("statsmodels.stats", "kstest_fit normal_ad", NORMALITY)
refuse_tests("arch.unitroot", "ADF DFGLS PhillipsPerron KPSS ZivotAndrews engle_granger")
