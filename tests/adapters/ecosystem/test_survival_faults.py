"""Fits and tests for which lifelines' own number is not that of the stated model."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from pytest import approx
from support import caveats, fitted, has, refused, study, upstream
from support.ecosystem import library

import bff_adapters as bfa

ll, tests = library("lifelines"), library("lifelines.statistics")
D = study().assign(
    year=lambda d: np.round(2010 + 6 * d.z),
    visit=lambda d: np.ceil(d.time),
    entry=lambda d: d.time * np.resize([0, 0.5, 0.9, 0.7], 240),
    share=lambda d: d.w / 1.7,
)


def fit_of(formula, time="time", fitter=ll.CoxPHFitter, data=D, **options):
    with upstream():
        return fitter().fit(data, time, "event", formula=formula, **options)


@pytest.mark.parametrize(
    ("cause", "time", "entry"),
    [("tied times", "visit", None), ("entry times", "time", "entry")],
)
def test_robust_errors_that_cannot_be_corrected(cause, time, entry):
    with refused(f"ignore {cause}.*PHReg"):
        bfa.coefficients(fit_of("x + z", time, robust=True, entry_col=entry))
    # PHReg cannot take rows that are never at risk at an event.
    ends = D[time][D.event == 1]
    data = D[
        [
            ends.between(row[entry] if entry else 0, row[time]).any()
            for _, row in D.iterrows()
        ]
    ]
    model = sm.PHReg(data[time], data[["x", "z"]], data.event, entry and data[entry])
    assert np.isfinite(
        bfa.coefficients(fitted(model, groups=data.index.to_numpy())).se
    ).all()


def test_a_few_ties_and_entry_at_the_start_do_no_harm():
    data = D.assign(day=np.ceil(200 * D.time), entry=0.0)
    fit = fit_of("x + z", "day", data=data, robust=True, entry_col="entry")
    assert bfa.coefficients(fit).se == approx(fit.standard_errors_.to_numpy())
    assert has(bfa.coefficients(fit).notes, "a few percent")
    for exact in (
        fit_of("x + z", robust=True),
        fit_of("x + z", "day", data=data),
        fit_of("x", "day", data=data, robust=True),
    ):
        assert not has(bfa.coefficients(exact).notes, "a few percent")


@pytest.mark.parametrize("strata", [None, "g"])
@pytest.mark.parametrize("labels", ["cluster", "g"])
def test_rows_that_share_a_label(labels, strata):
    """lifelines' stored predictions are then those of other rows."""
    options = {"data": D.set_axis(D[labels].to_numpy()), "strata": strata, "robust": True}
    fit = fit_of("x", **options)
    assert bfa.coefficients(fit).se == approx(fit.standard_errors_.to_numpy())
    with refused("ignore entry times"):
        bfa.coefficients(fit_of("x", entry_col="entry", **options))


def test_a_corrected_error_reaches_every_test():
    fit = fit_of("x", robust=True, entry_col="entry")
    z = bfa.coefficients(fit)["x"].statistic
    assert z != approx(fit.summary.z["x"], rel=0.02)
    assert [bfa.bff(fit).statistic, bfa.terms(fit)["x"].statistic] == approx([z**2] * 2)


def test_weighted_robust_errors_of_a_parametric_fit():
    options = {"fitter": ll.WeibullAFTFitter, "data": D[:40], "robust": True}
    once, thrice = (
        fit_of("x", **options | {"data": D[:40].assign(k=k)}, weights_col="k")
        for k in (1, 3)
    )
    # A sandwich should not depend on the weights' sum.
    assert thrice.summary.z.iloc[1] == approx(3 * once.summary.z.iloc[1], rel=1e-3)
    assert bfa.coefficients(once)["x"].statistic == approx(once.summary.z.iloc[1])
    with refused("leaves the weights out"):
        bfa.coefficients(thrice)


def test_a_cox_fit_that_ran_out_of_steps():
    with pytest.warns(bfa.BFFWarning, match="did not converge"):
        bfa.coefficients(fit_of("x + z", fit_options={"max_steps": 2, "step_size": 0.3}))


def test_a_cox_fit_that_stalled_on_a_year_and_its_square():
    data = D.assign(time=D.time * np.exp(-0.4 * D.z**2), c=D.year - 2010)
    raw, centred = (fit_of(f"{t} + I({t}**2)", data=data) for t in ("year", "c"))
    assert raw.log_likelihood_ < centred.log_likelihood_ - 0.1
    assert bfa.bff(centred).df == 2
    with refused("collinear"):
        bfa.bff(raw)


@pytest.mark.slow
@pytest.mark.parametrize(
    "fitter",
    [
        ll.LogLogisticAFTFitter,
        lambda: ll.CoxPHFitter(baseline_estimation_method="spline", n_baseline_knots=2),
    ],
)
def test_fitters_that_stop_early_off_centre(fitter):
    with pytest.warns(bfa.BFFWarning, match="stops short"):
        bfa.coefficients(fit_of("x + year", fitter=fitter))
    assert not has(
        bfa.coefficients(fit_of("x + center(year)", fitter=fitter)).notes, "short"
    )


def test_terms_come_from_the_formula():
    data = D.assign(band=pd.cut(D.z, [-9, 0, 1, 9]), const=D.y)
    table = bfa.terms(fit_of("band + const + g:x", data=data))
    assert dict(zip(table.labels, table.df, strict=True)) == {
        "band": 2,
        "const": 1,
        "g:x": 3,
    }


def test_log_rank_weights_that_are_not_counts():
    arguments = tests.multivariate_logrank_test, D.time, D.g, D.event, D.share
    with upstream(), caveats() as said:
        bfa.run_test(*arguments)
    assert has(said, "sampling weights")
    with upstream(), refused("leaves the weights out"):
        bfa.run_test(*arguments, weightings="fleming-harrington", p=0, q=1)


def test_two_arms_with_counts_are_their_rows_repeated():
    def statistic(data, weighted):
        a, b = data[data.g == "a"], data[data.g == "b"]
        options = {"weights_A": a.w, "weights_B": b.w} if weighted else {}
        options |= {"weightings": "fleming-harrington", "p": 0, "q": 1, "t_0": 3}
        with upstream():
            result = bfa.run_test(
                tests.logrank_test, a.visit, b.visit, a.event, b.event, **options
            )
        return result.statistic, result.n

    assert statistic(D, True) == approx(statistic(D.loc[D.index.repeat(D.w)], False))


@pytest.mark.parametrize(
    "arguments",
    [
        (tests.logrank_test, D.time[:99], D.time[99:], D.event[:99], D.time[99:]),
        (tests.multivariate_logrank_test, D.time, D.g, D.event + 1),
        (tests.pairwise_logrank_test, D.time, D.g, D.event + 1),
    ],
)
def test_event_codes(arguments):
    with upstream(), caveats() as said:
        bfa.run_test(*arguments)
    assert has(said, "other than 0 and 1")


@pytest.mark.parametrize("fitter", [ll.CoxPHFitter, ll.WeibullAFTFitter])
def test_a_fit_to_events_coded_1_and_2(fitter):
    with upstream():
        uncensored = fitter().fit(D, "time", formula="x")
    miscoded = fit_of("x", fitter=fitter, data=D.assign(event=D.event + 1))
    assert has(bfa.coefficients(miscoded).notes, "status == 2")
    for fit in (uncensored, fit_of("x", fitter=fitter)):
        assert not has(bfa.coefficients(fit).notes, "status == 2")
