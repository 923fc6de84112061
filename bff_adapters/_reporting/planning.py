"""What a plan and a monitor say."""

import numpy as np

from .. import _digits as digits
from .._planning.forecast import Forecast
from .._planning.looks import Looks
from .._record.record import Design, Family
from . import numbers as fmt
from . import prose
from .document import Grid, Summary, summary_of
from .escaping import UserText, as_plain
from .notes import footnotes, note_texts
from .summaries import setting

_MOST_LOOKS = 20


def percent(chance: float) -> str:
    if chance < 1e-4:
        return "under 0.01%"
    return "over 99.9%" if chance > 0.999 else f"{100 * chance:.3g}%"


def _test(plan: Forecast) -> str:
    test, record = plan.test, plan.example.record
    name = test.layout.name
    if not np.isnan(test.df):
        name = f"{name} on {digits.count(test.df)} df"
    if test.covariates:
        name += f", with {digits.counted(test.covariates, 'covariate', 'covariates')}"
    if test.layout.family in (Family.Z, Family.T):
        name += f", {prose.sides_of(record)}"
    return name


def true_effect(plan: Forecast) -> str:
    scale = plan.scale
    text = f"{scale.words.symbol} = {scale.omega(plan.effect):.4g}"
    if plan.effect_sd:
        text += f" on average (normal, with SD {plan.effect_sd:g}{scale.size_units})"
    if cohen := scale.cohens_equivalent(plan.effect):
        text += f" ({cohen})"
    return text


def _sample(plan: Forecast, n: float) -> str:
    groups = plan.test.groups(np.array([n]))
    parts = "" if groups is None else f" ({groups[0][0]:,.0f} + {groups[1][0]:,.0f})"
    return f"n = {n:,.0f}{parts}"


def _assumptions(plan: Forecast) -> list[str]:
    layout, texts = plan.test.layout, ["These chances are for one analysis, at that n."]
    if assumed := plan.scale.planning_assumption(plan.test.sd):
        texts.append(f"We assume that {assumed}.")
        if layout.family == Family.T:
            texts.append("The analysis will estimate it, so the chances are approximate.")
    if layout.design == Design.LINEAR and layout.family == Family.T:
        texts.append("The chances treat the predictors as fixed.")
    if layout.family == Family.F:
        texts.append("They are for independent observations, not repeated measures.")
    if layout.family == Family.CHI2:
        texts.append("The chances use the statistic's large-sample distribution.")
    return texts


def plan_summary(plan: Forecast, n: float | None, power: float, if_effect: bool) -> Summary:
    scale, high = plan.scale, f"{plan.threshold:g}"
    parts = [
        f"We will compute the Bayes factor function (Johnson et al. 2023; prior: "
        f"{plan.prior._name}) of the {_test(plan)}, and read it at "
        f"{prose.at(plan.example, plan.omega)} ({scale.words.meaning}). We will "
        f"take BF10 of {high} or more as evidence for an effect of that size, and 1/{high} "
        "or less as evidence against one."
    ]
    if n is None:
        n = plan.sample_size(power, if_effect)
        goal = "for the effect" if if_effect else "against an effect when there is none"
        parts.append(
            f"The smallest sample with a chance of {percent(power)} of evidence {goal} is "
            f"{_sample(plan, n)}."
        )
    else:
        parts.append(f"The sample will be {_sample(plan, n)}.")
    chances = [percent(chance[0]) for chance in plan.chances(np.array([float(n)]))]
    parts.append(
        f"If in truth {true_effect(plan)}, the chance of evidence for an effect is "
        f"{chances[0]}, and against one {chances[1]}. If there is no effect, the chance of "
        f"evidence against one is {chances[3]}, and of misleading evidence for one "
        f"{chances[2]}. Otherwise the study will be inconclusive."
    )
    return summary_of("Study Plan", [], [], [" ".join(parts + _assumptions(plan))])


def monitor_notes(looks: Looks) -> tuple[str, ...]:
    return (looks.guarantee, *note_texts(looks.tests.scale))


def outcome(looks: Looks) -> str:
    record, stop, high = looks.tests.record, looks.stop, f"{looks.threshold:g}"
    size = prose.at(looks.tests, looks.omega)
    if stop is None:
        return f"No look has passed {high} or 1/{high} at {size}"
    side = "for" if looks.log_bf[stop] > 0 else "against"
    evidence = prose.bayes_factor(looks.log_bf[stop])
    name = record.label_text(stop)
    text = (
        f"The first look past a threshold was {f'row {name}' if name.isdigit() else name} "
        f"(n = {digits.count(looks.n[stop])}), with {evidence} {side} an effect of {size}"
    )
    latest = looks.log_bf[~np.isnan(looks.log_bf)][-1]
    if latest * looks.log_bf[stop] < 0:
        text += f". The latest look points the other way, with {prose.bayes_factor(latest)}"
    return text


def monitor_summary(looks: Looks) -> Summary:
    record = looks.tests.record
    shown = set(np.linspace(0, record.size - 1, _MOST_LOOKS).round().astype(int).tolist())
    if looks.stop is not None:
        shown.add(looks.stop)
    rows = [
        [
            UserText(record.label_text(i)),
            digits.count(looks.n[i]),
            fmt.statistic(record.at(i)),
            "" if np.isnan(looks.log_bf[i]) else digits.odds(looks.log_bf[i]),
            digits.pvalue(looks.pvalue[i]),
        ]
        for i in sorted(shown)
    ]
    grid = Grid(["Look", "n", "Statistic", "BF10", "anytime-\nvalid p"], rows, "lrrrr")
    reading = (
        "If there is no effect, the chance that BF10 ever reaches "
        f"{looks.threshold:g} is at most {percent(1 / looks.threshold)}, however often you "
        "look, provided that ω was fixed in advance. Each look holds all the earlier data, "
        "so their Bayes factors must not be multiplied."
    )
    left_out = [f"{len(rows)} of {record.size:,} looks are shown; to_frame() has them all."]
    notes = [*monitor_notes(looks), *(left_out if len(rows) < record.size else [])]
    facts = [("Looks", f"{record.size:,}", "Threshold", f"{looks.threshold:g}")]
    return summary_of(
        "Bayes Factor Monitor",
        [*facts, *setting(looks.tests)],
        [grid],
        [UserText(f"{as_plain(outcome(looks))}."), reading, *footnotes(notes)],
    )
