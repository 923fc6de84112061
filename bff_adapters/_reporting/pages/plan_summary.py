"""What a plan says."""

import numpy as np

from ... import _digits as digits
from ..._digits import percent
from ..._planning.forecast import Forecast
from ..._record.record import Design, Family
from ..formats.document import Summary, summary_of
from ..words.hypotheses import h1_of
from ..words.papers_scale import true_size


def _test(plan: Forecast) -> str:
    test = plan.test
    name = test.layout.name
    if not np.isnan(test.df):
        name = f"{name} on {digits.count(test.df)} df"
    if test.covariates:
        name += f", with {digits.counted(test.covariates, 'covariate', 'covariates')}"
    return name


def true_effect(plan: Forecast) -> str:
    scale = plan.scale
    text = f"{scale.words.effect_name} = {scale.omega(plan.effect):.4g}"
    if plan.effect_sd:
        text += f" on average (normal, with SD {plan.effect_sd:g}{scale.words.size_units})"
    if cohen := true_size(plan.example, plan.effect):
        text += f" ({cohen})"
    return text


def _sample(plan: Forecast, n: float) -> str:
    groups = plan.test.groups(np.array([n]))
    parts = "" if groups is None else f" ({groups[0][0]:,.0f} + {groups[1][0]:,.0f})"
    return f"n = {n:,.0f}{parts}"


def _assumed_sd(plan: Forecast) -> str:
    record, sd = plan.example.record, f"{plan.test.sd:.4g}"
    if record.meaning.is_log_ratio:
        return (
            f"one observation has SD {sd} on the log scale (for an odds ratio at a rate p, "
            "that is 1 / sqrt(p (1 - p)))"
        )
    if record.design == Design.LINEAR:
        return f"the residual SD over the predictor's SD, given any covariates, is {sd}"
    return f"one observation has SD {sd}"


def _assumptions(plan: Forecast) -> list[str]:
    layout, texts = plan.test.layout, []
    if plan.look_count == 1:
        texts.append("These chances are for one analysis, at that n.")
    if not np.isnan(plan.test.sd):
        texts.append(f"We assume that {_assumed_sd(plan)}.")
        if layout.family == Family.T:
            texts.append("The analysis will estimate it, so the chances are approximate.")
    if not np.isnan(rate := plan.test.baseline):
        texts.append(
            f"We assume a rate of {rate:g} in the second group, and so "
            f"{rate + plan.effect:.6g} in the first if the effect is real."
        )
    if plan.truth.sampled:
        texts.append("The chances take both variables to be normal.")
    elif layout.design == Design.LINEAR and layout.family == Family.T:
        texts.append("The chances treat the predictors as fixed.")
    if layout.family == Family.F:
        texts.append("They are for independent observations, not repeated measures.")
    if layout.family == Family.CHI2 or not np.isnan(rate):
        texts.append("The chances use the statistic's large-sample distribution.")
    return texts


def _stopping_rule(plan: Forecast, n: float) -> str:
    sizes = [f"{size:,.0f}" for size in plan.look_sizes(n)]
    listed = sizes[:-1] if len(sizes) <= 12 else [*sizes[:3], "...", sizes[-2]]
    return (
        f"We will look {len(sizes)} times, at n = {', '.join(listed)} and {sizes[-1]}, "
        "each time testing all the data so far, and stop at the first look that passes "
        "either threshold."
    )


def plan_summary(plan: Forecast, n: float | None, power: float, if_effect: bool) -> Summary:
    high = f"{plan.threshold:g}"
    parts = [
        f"We will compute the Bayes factor function (Johnson et al. 2023; prior: "
        f"{plan.prior._name}) of the {_test(plan)}. "
        f"ω is {h1_of(plan.example).meaning}. We will compare H0, no effect, "
        f"with the {h1_of(plan.example).clause(plan.omega)}. "
        f"We will take BF10 of {high} or more as evidence for H1 over H0, and 1/{high} "
        "or less as evidence for H0 over H1."
    ]
    several = plan.look_count > 1
    sample = "maximum sample" if several else "sample"
    if n is None:
        n = plan.sample_size(power, if_effect)
        goal = "H1, given the true effect below," if if_effect else "H0, if it is true,"
        parts.append(
            f"The smallest {sample} with a chance of {percent(power)} of evidence for "
            f"{goal} is {_sample(plan, n)}."
        )
    else:
        parts.append(f"The {sample} will be {_sample(plan, n)}.")
    values = [column[0] for column in plan.columns(np.array([float(n)])).values()]
    chances = list(map(percent, values[:4]))
    # Evidence for H0 is right if the effect is none, or on the other side from H1.
    real = plan.truth.mean > 0 if plan.test.side else plan.effect or plan.effect_sd
    misleading = "misleading " if real else ""
    if several:
        parts.append(_stopping_rule(plan, n))
    parts.append(
        f"If in truth {true_effect(plan)}, the chance of evidence for H1 is {chances[0]}, "
        f"and of {misleading}evidence for H0 {chances[1]}. "
        f"If there is no effect, the chance of evidence for H0 is "
        f"{chances[3]}, and of misleading evidence for H1 {chances[2]}. Otherwise the "
        "study will be inconclusive."
    )
    if several:
        parts.append(
            f"The expected n is {values[4]:,.0f} with that effect, and {values[5]:,.0f} "
            "with none."
        )
    parts += [*_assumptions(plan), *plan.cautions(n)]
    return summary_of("Study Plan", [], [], [" ".join(parts)])
