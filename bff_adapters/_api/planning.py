"""Entry points for a study that is not yet finished."""

from __future__ import annotations

import re
from typing import Literal, TypeAlias

import numpy as np

from .._columns import Array
from .._construction import assemble
from .._curves.per_test import TestCurves, curves_of
from .._errors import BFFError, show, warn
from .._maths.priors import PAPER_PRIOR, Prior
from .._planning.forecast import Forecast
from .._planning.looks import require_one_growing_test
from .._planning.planned_test import LAYOUTS, Layout, PlannedTest
from .._planning.sequential import MOST_LOOKS, SequentialForecast
from .._record.inputs import numbers, one_number, side_of
from .._record.meaning import Basis, EffectKind, Measure
from .._record.record import Design, Family, is_signed
from .._reporting.words.papers_scale import same_bf, true_size
from .._results.gathering import Results, collected
from .._results.monitor import BFFMonitor, monitored
from .._results.omega import one_omega
from .._results.plan import BFFPlan
from .._scales.choice import scale_named
from .._scales.scale import Scale
from .._types import UNNAMED_SCALE, Alternative, EffectSize, Numbers, Scalar

Test: TypeAlias = Literal[
    "z",
    "t",
    "two-sample z",
    "two-sample t",
    "two proportions",
    "coefficient",
    "correlation",
    "F",
    "chi2",
]


def plan(
    test: Test,
    *,
    omega: Scalar,
    effect: Scalar | None = None,
    effect_sd: Scalar = 0,
    threshold: Scalar = 10,
    looks: Numbers = 1,
    df: Scalar | None = None,
    covariates: int = 0,
    ratio: Scalar = 1,
    sd: Scalar | None = None,
    baseline: Scalar | None = None,
    alternative: Alternative = "two-sided",
    prior: Prior = PAPER_PRIOR,
    effect_size: EffectSize = UNNAMED_SCALE,
) -> BFFPlan:
    """Power and sample size for a study that will report a Bayes factor.

    BF10 says how many times more probable the data are under H1, by default an effect
    around `omega`, than under H0, no effect. A plan gives the chances that it will be
    strong evidence for either [1]_.

    Parameters
    ----------
    test : str
        "z" or "t" (one sample, or pairs), "two-sample z", "two-sample t",
        "two proportions", "coefficient", "correlation", "F" or "chi2".
    omega : float
        The effect size at which the study will report BF10.
    effect : float, optional
        The true effect to plan for, with its direction, on the scale of `omega`. By default
        it is `omega`, in the direction of `alternative`. `Normal` and `Cauchy` require it.
    effect_sd : float, default 0
        Your uncertainty about `effect`, as the SD of a normal distribution. On "ratio" it
        is the SD of the log, and on "r" and "eta2" that of Cohen's f. Not for "F" or
        "chi2".
    threshold : float, default 10
        Evidence is strong for H1 when BF10 reaches this, and for H0 when BF10 falls to 1 /
        `threshold`.
    looks : int or sequence of float, default 1
        How many times the data will be analysed, at equal steps and up to 100. Or give the
        fraction of n at each look, as in ``[0.5, 0.75, 1]``. The study stops at the first
        strong evidence, so n is its largest size. Not for "F" or "chi2".
    df : int, optional
        The degrees of freedom, which "F" and "chi2" require. For "F" give the numerator's:
        the number of groups less 1.
    covariates : int, default 0
        The number of other predictors, each of which costs a t or F test one df.
    ratio : float, default 1
        n2 / n1, for two samples.
    sd : float, optional
        The SD of one observation, which "raw" and "ratio" require. The estimate's standard
        error is then sd / sqrt(n), or sd * sqrt(1/n1 + 1/n2). For a coefficient, give the
        residual SD over the predictor's SD. For rates whose mean is p, give
        1 / sqrt(p (1 - p)) for an odds ratio, and sqrt((1 - p) / p) for a risk ratio.
    baseline : float, optional
        The second group's rate, which "two proportions" requires. `omega` and `effect` are
        then the first group's rate less that, on "raw".
    alternative : {"two-sided", "greater", "less"}, default "two-sided"
        The direction of the effect under H1. "F" and "chi2" have none.
    prior : prior, default Moment()
        The effects that H1 expects at each omega. `Moment` lists the other priors.
    effect_size : {"rmses", "cohen", "raw", "ratio", "r", "eta2"}, default "rmses"
        The scale of `omega` and `effect`. "rmses" (the root mean square standardized
        effect) and "cohen" (d, f or w) suit every test. "raw" (the estimate's units) and
        "ratio" are not for "F" or "chi2". "r" (a correlation) needs a t, or an F on 1 df,
        and "eta2" (partial eta squared) a t or an F. For "F" and "chi2", name one.

    Returns
    -------
    BFFPlan
        Ask it for ``sample_size()``, ``power(n)`` or ``summary()``.

    References
    ----------
    .. [1] F. D. Schönbrodt and E.-J. Wagenmakers, "Bayes factor design analysis: planning
       for compelling evidence", Psychonomic Bulletin & Review, 2018.

    Examples
    --------
    >>> import bff_adapters as bfa
    >>> bfa.plan("two-sample t", omega=0.5).sample_size(0.8)
    212
    >>> bfa.plan("two-sample t", omega=0.5, looks=4).sample_size(0.8)
    194
    >>> bfa.plan("F", df=2, omega=0.25, effect_size="cohen").sample_size(0.8)
    246
    """
    layout = _layout(test)
    rate = _baseline(layout, baseline, sd, effect_size)
    kind = scale_named(effect_size if np.isnan(rate) else "raw")
    side = side_of(alternative)
    signed = bool(is_signed(layout.family))
    _require(
        signed or not side,
        "alternative",
        alternative,
        f"does not apply: {test} has no sign",
    )
    if kind.given_measure != Measure.EFFECT:
        layout = layout._replace(measure=kind.given_measure)
    planned = PlannedTest(
        layout,
        side,
        _df(layout, df),
        _covariates(layout, covariates),
        _ratio(layout, ratio),
        _sd(kind.basis is Basis.SE and signed and np.isnan(rate), sd),
        rate,
    )
    record = planned.record(np.array([100.0 + planned.fewest])).at(0)
    curves = curves_of(record, prior, kind.key)
    chosen, spread = _fixed_omega(curves.scale, omega), one_number("effect_sd", effect_sd)
    _require(0 <= spread < np.inf, "effect_sd", effect_sd, "must be 0 or more")
    _require(signed or not spread, "effect_sd", effect_sd, "applies only to z and t tests")
    size = curves.scale.size(chosen) * (side or 1)
    if effect is not None:
        size = _true_size(curves, effect, signed, side)
    elif curves.kernel.centred:
        raise BFFError(
            f"With prior={prior}, omega is the prior's scale, not an expected effect. "
            "Pass the true effect to plan for, as effect=..."
        )
    first = rate + size
    rule = f"makes the first group's rate {first:.6g}, which must lie between 0 and 1"
    _require(not (first <= 0 or first >= 1), "baseline", baseline, rule)
    level, fractions = _threshold(threshold), _fractions(looks)
    _require(
        signed or fractions.size == 1,
        "looks",
        looks,
        "needs a z or t test, since watching a chi2 or F does not control the error rate. "
        "Plan one contrast as a 't' or 'two-sample t', or pass looks=1",
    )
    # For an F on 1 df, the paper's scale is Cohen's.
    is_cohens = signed or (layout.family == Family.F and planned.df == 1)
    if effect_size is UNNAMED_SCALE and not is_cohens:
        warn(
            f"omega={chosen:g} is taken on the paper's scale, where it gives "
            f"{same_bf(curves, chosen)}, and the planned effect is "
            f"{true_size(curves, size)}. For Cohen's own f or w, pass effect_size='cohen'. "
            "To keep this scale, pass effect_size='rmses'."
        )
    settings = planned, prior, curves.effect_size, chosen, size, spread, level
    if fractions.size == 1:
        return assemble(BFFPlan, _forecast=Forecast(*settings))
    return assemble(BFFPlan, _forecast=SequentialForecast(*settings, fractions))


def monitor(looks: Results, *, omega: Scalar, threshold: Scalar = 20) -> BFFMonitor:
    """Follow a study's Bayes factor as the data arrive, and stop when it is clear.

    BF10 says how many times more probable the data are under H1, by default an effect
    around `omega`, than under H0, no effect. If H0 is true, the chance that BF10 ever
    reaches `threshold` is at most 1 / `threshold`, however often you look [1]_. The
    result's ``notes`` say whether that is exact for your test, or needs large samples.

    Parameters
    ----------
    looks : BFFTable, or a sequence or mapping of results
        One z or t test, repeated on growing data. Each look must test all the data so far.
    omega : float
        The effect size that sets H1, on the scale of `looks`. Choose it before the first
        look.
    threshold : float, default 20
        Evidence is strong for H1 when BF10 reaches this, and for H0 when BF10 falls to 1 /
        `threshold`.

    Returns
    -------
    BFFMonitor
        BF10 at each look, and the first look at which the evidence was strong.

    References
    ----------
    .. [1] G. Shafer, A. Shen, N. Vereshchagin and V. Vovk, "Test martingales, Bayes factors
       and p-values", Statistical Science, 2011.

    Examples
    --------
    >>> import bff_adapters as bfa
    >>> looks = bfa.from_t([1.2, 2.4, 3.3], n=[20, 40, 60])
    >>> bfa.monitor(looks, omega=0.5).stopped_at
    2
    """
    tests = collected(looks, "looks")
    require_one_growing_test(tests.record)
    return monitored(tests, _fixed_omega(tests.scale, omega), _threshold(threshold))


def _require(ok: bool, name: str, value: object, rule: str) -> None:
    if not ok:
        raise BFFError(f"{name}={show(value)} {rule}.")


def _layout(test: object) -> Layout:
    def plain(text: str) -> str:
        return re.sub(r"[\s_-]|test$|^one.?sample|^paired", "", text.lower())

    for name, layout in LAYOUTS.items():
        if isinstance(test, str) and plain(test) == plain(name):
            if name in ("z", "t") and re.fullmatch(r".[\s_-]*test", test.strip().lower()):
                warn(
                    f"test={show(test)} is taken as one sample, or pairs. Pass {name!r} "
                    f"for that, or 'two-sample {name}' for two groups."
                )
            return layout
    raise BFFError(
        f"test={show(test)} is not a design. Use {', '.join(map(repr, LAYOUTS))}."
    )


def _whole(name: str, value: object, least: int) -> int:
    number = one_number(name, value)
    whole = least <= number <= 1e9 and number.is_integer()
    _require(whole, name, value, f"must be a whole number, {least} or more")
    return int(number)


def _df(layout: Layout, df: object) -> float:
    if is_signed(layout.family):
        _require(
            df is None, "df", df, "follows from n here. Leave it out, or pass covariates"
        )
        return np.nan
    _require(
        df is not None,
        "df",
        df,
        "leaves the test's df unknown. For three groups, pass df=2",
    )
    return _whole("df", df, 1)


def _covariates(layout: Layout, covariates: object) -> int:
    count = _whole("covariates", covariates, 0)
    has_df = layout.family in (Family.T, Family.F)
    _require(has_df or not count, "covariates", count, "applies only to t and F tests")
    return count


def _ratio(layout: Layout, ratio: object) -> float:
    value = one_number("ratio", ratio)
    _require(1e-6 <= value <= 1e6, "ratio", ratio, "must be n2 / n1, from 1e-6 to 1e6")
    two = layout.design == Design.TWO_SAMPLE
    _require(two or value == 1, "ratio", ratio, "applies only to two-sample tests")
    return value


def _sd(needed: bool, sd: object) -> float:
    if not needed:
        _require(sd is None, "sd", sd, "applies only to z and t on 'raw' and 'ratio'")
        return np.nan
    _require(
        sd is not None,
        "sd",
        sd,
        "leaves the standard error unknown. Pass one observation's SD: for a proportion "
        "p on 'raw' it is sqrt(p * (1 - p)), and for 'ratio' it is on the log scale",
    )
    value = one_number("sd", sd)
    _require(1e-30 < value < 1e30, "sd", sd, "must be above 0, and finite")
    return value


def _baseline(layout: Layout, baseline: object, sd: object, effect_size: object) -> float:
    if layout.effect_kind != EffectKind.PROPORTIONS:
        _require(
            baseline is None, "baseline", baseline, "applies only to 'two proportions'"
        )
        return np.nan
    _require(sd is None, "sd", sd, "follows from baseline here. Leave it out")
    _require(
        effect_size is UNNAMED_SCALE or scale_named(effect_size).key == "raw",
        "effect_size",
        effect_size,
        "does not suit 'two proportions', whose omega is a difference in rates. Leave it "
        "out, or plan a 'two-sample z'",
    )
    rate = np.nan if baseline is None else one_number("baseline", baseline)
    rule = "must be the second group's rate, between 0 and 1. For 5%, pass baseline=0.05"
    _require(0 < rate < 1, "baseline", baseline, rule)
    return rate


def _fractions(looks: object) -> Array:
    values = numbers("looks", looks)
    if not values.ndim:
        count = _whole("looks", looks, 1)
        rule = f"is over the limit of {MOST_LOOKS}. More looks change the chances little"
        _require(count <= MOST_LOOKS, "looks", looks, f"{rule}, so plan {MOST_LOOKS}")
        return np.arange(1, count + 1) / count
    gaps = np.diff(values, prepend=0)
    valid = 0 < values.size <= MOST_LOOKS and abs(values[-1] - 1) < 1e-9
    _require(
        bool(valid and np.all(gaps >= 0.005)),
        "looks",
        looks,
        f"must be a number of looks, or up to {MOST_LOOKS} fractions of n that rise to 1 "
        "in steps of at least 0.005, such as [0.5, 0.75, 1]",
    )
    return values / values[-1]


def _threshold(threshold: object) -> float:
    value = one_number("threshold", threshold)
    _require(1 < value < np.inf, "threshold", threshold, "must be a Bayes factor above 1")
    return value


def _fixed_omega(scale: Scale, omega: object) -> float:
    value = one_omega(scale, omega)
    _require(
        value != scale.axis.null,
        "omega",
        omega,
        "means no effect. Pass the size that matters",
    )
    return value


def _true_size(curves: TestCurves, effect: object, signed: bool, side: int) -> float:
    scale = curves.scale
    with np.errstate(all="ignore"):
        size = float(scale.signed_size(np.float64(one_number("effect", effect)))[0])
    valid = np.isfinite(size) and (signed or size >= 0)
    _require(valid, "effect", effect, f"is not a value of {scale.words.symbol}")
    return size if curves.estimator.shows_sign else size * (side or 1)
