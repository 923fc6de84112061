"""Cox models, against R's survival package."""

import numpy as np
import pytest
import statsmodels.formula.api as smf
from pytest import approx
from support import fitted, has, refused
from support.fits import SEEN, R

import bff_adapters as bfa

START, PAIRS = np.floor(SEEN.stop.to_numpy() / 2), SEEN.pair.to_numpy()
STRATA, OFFSET, EVENT = (SEEN[name].to_numpy() for name in ("g", "z", "event"))


def cox(formula="stop ~ x", status=EVENT, **options):
    return smf.phreg(formula, SEEN, status=status, **options)


@pytest.mark.parametrize(
    ("options", "key"),
    [
        ({}, "cox_breslow_z"),
        ({"strata": STRATA}, "cox_strata_z"),
        ({"entry": START + 0.5}, "cox_entry_z"),
        ({"offset": OFFSET}, "cox_offset_z"),
    ],
)
def test_clustered(options, key):
    fit = fitted(cox(**options), groups=PAIRS)
    assert bfa.coefficients(fit)["x"].statistic == approx(R[key])


@pytest.mark.parametrize(
    ("options", "key"),
    [
        ({}, "cox_efron_z"),
        ({"strata": STRATA, "offset": OFFSET, "entry": SEEN.entry.to_numpy()}, "cox_all_z"),
    ],
)
def test_clustered_efron_ties_are_corrected(options, key):
    fit = fitted(cox(ties="efron", **options), groups=PAIRS)
    slope = bfa.coefficients(fit)["x"]
    assert slope.statistic == approx(R[key])
    assert has(slope.notes, "ignores Efron")
    assert bfa.run_test(fit.t_test, "x").statistic == approx(R[key])


def test_censoring_before_the_first_event():
    first = (SEEN.time == SEEN.time.min()).to_numpy()
    fit = fitted(cox("time ~ x", np.where(first, 0, EVENT)), groups=PAIRS)
    rest = smf.phreg("time ~ x", SEEN[~first], status=EVENT[~first])
    assert bfa.coefficients(fit).se == approx(fitted(rest, groups=PAIRS[~first]).bse)


def test_entry_at_an_event_time():
    with pytest.warns(bfa.BFFWarning, match="entry times equal event times"):
        bfa.bff(fitted(cox(entry=START)))
    slope = bfa.coefficients(fitted(cox(entry=START + 1e-6)))["x"]
    assert slope.statistic == approx(R["cox_intervals_z"])


def test_other_status_codes():
    result = bfa.bff(fitted(cox(status=np.where(EVENT, 1, 2 * (SEEN.w > 1)))))
    assert result.n == EVENT.sum()
    assert has(result.notes, "Only status 1")
    with pytest.warns(bfa.BFFWarning, match="status == 2"):
        bfa.bff(fitted(cox(status=EVENT + 1)))


def test_an_interaction_with_a_year_is_not_separation():
    raw, centred = (cox(f"time ~ x + w * {year}") for year in ("year", "I(year - 2015)"))
    assert bfa.bff(fitted(raw)).statistic == approx(
        bfa.bff(fitted(centred)).statistic, 1e-4
    )


def test_a_covariate_that_the_strata_absorb():
    fit = fitted(cox("time ~ x + np.log(w + 0.3)", strata=SEEN.w.to_numpy()))
    with refused("strata absorb 'np.log"):
        bfa.coefficients(fit)
