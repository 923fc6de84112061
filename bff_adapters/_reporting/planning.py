"""What a plan and a monitor say."""

import numpy as np

from .. import _digits as digits
from .._curves.effects import Observed
from .._planning.forecast import Forecast
from .._planning.looks import Looks
from .._record.record import Design, Family
from . import numbers as fmt
from . import prose
from .document import Summary, summary_of
from .effects import effect_cells, effect_text
from .escaping import UserText, as_plain
from .hypotheses import effect_name, observed_name, omega_meaning
from .notes import footnotes, note_texts
from .summaries import grid_of, setting

_MOST_LOOKS = 20


def percent(chance: float) -> str:
    if chance < 1e-4:
        return "under 0.01%"
    return "over 99.9%" if chance > 0.999 else f"{100 * chance:.3g}%"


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
    text = f"{effect_name(scale)} = {scale.omega(plan.effect):.4g}"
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
    layout, texts = plan.test.layout, []
    if plan.look_count == 1:
        texts.append("These chances are for one analysis, at that n.")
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
        f"ω is {omega_meaning(plan.example)}. We will compare H0, no effect, "
        f"with the {prose.h1_clause(plan.example, plan.omega)}. "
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
    if several:
        parts.append(_stopping_rule(plan, n))
    parts.append(
        f"If in truth {true_effect(plan)}, the chance of evidence for H1 is {chances[0]}, "
        f"and of misleading evidence for H0 {chances[1]}. "
        f"If there is no effect, the chance of evidence for H0 is "
        f"{chances[3]}, and of misleading evidence for H1 {chances[2]}. Otherwise the "
        "study will be inconclusive."
    )
    if several:
        parts.append(
            f"The expected n is {values[4]:,.0f} with that effect, and {values[5]:,.0f} "
            "with none."
        )
    return summary_of("Study Plan", [], [], [" ".join(parts + _assumptions(plan))])


def monitor_notes(looks: Looks) -> tuple[str, ...]:
    own = dict.fromkeys(note.text for note in looks.notes)
    return (looks.guarantee, *own, *note_texts(looks.tests.scale))


def outcome(looks: Looks) -> str:
    record, stop, high = looks.tests.record, looks.stop, f"{looks.threshold:g}"
    if stop is None:
        h1 = prose.h1_clause(looks.tests, looks.omega)
        return f"No look has passed {high} or 1/{high} for the {h1}"
    name, value = record.label_text(stop), looks.log_bf[stop]
    text = (
        f"The first look past a threshold was {f'row {name}' if name.isdigit() else name} "
        f"(n = {digits.count(looks.n[stop])}), with {prose.bayes_factor(value)} for "
        f"{prose.winner(looks.tests, value)}"
    )
    scale = looks.tests.at(stop).scale
    text += f", and {observed_name(scale)} = {scale.text(scale.observed_effect)}"
    latest = looks.log_bf[~np.isnan(looks.log_bf)][-1]
    if latest * value < 0:
        text += f". The latest look points the other way, with {prose.bayes_factor(latest)}"
    return text


def _monitor_verdict(looks: Looks, observed: Observed) -> str:
    """The first crossing, and the effect as it stands at the latest look."""
    latest = int(np.flatnonzero(~np.isnan(looks.log_bf))[-1])
    test, value = looks.tests.at(latest), looks.log_bf[latest]
    now = Observed(test.scale, *(column[latest] for column in observed[1:]))
    parts = [f"{outcome(looks)}."]
    parts.append(f"At the latest look, {effect_text(now, 'anytime-valid 95% CI')}.")
    if test.side * now.size < 0:
        parts.append(
            "That is the opposite direction to H1. A one-sided monitor cannot detect an "
            "effect there, so neither BF10 nor the interval shows that there is none."
        )
    else:
        parts += prose.about_effect(now, test, looks.omega, value)
    return as_plain(" ".join(parts))


def monitor_summary(looks: Looks) -> Summary:
    record, observed = looks.tests.record, looks.observed()
    shown = set(np.linspace(0, record.size - 1, _MOST_LOOKS).round().astype(int).tolist())
    if looks.stop is not None:
        shown.add(looks.stop)
    rows = np.array(sorted(shown))
    scale = looks.tests.take(rows).scale
    effects, intervals = effect_cells(
        Observed(scale, *(each[rows] for each in observed[1:]))
    )
    columns: dict[str, list[str]] = {
        "Look": [UserText(record.label_text(i)) for i in rows.tolist()],
        "n": list(map(digits.count, looks.n[rows])),
        "effect": effects,
        "anytime-valid\n95% CI": intervals,
        "BF10": fmt.odds_cells(looks.log_bf[rows]),
        "anytime-\nvalid p": list(map(digits.pvalue, looks.pvalue[rows])),
    }
    reading = (
        "If H0 is true, the chance that BF10 ever reaches "
        f"{looks.threshold:g} is at most {percent(1 / looks.threshold)}, however often you "
        "look. Whatever the effect, the chance that any interval misses it is at most 5%. "
        "Both need ω, the outcome and the test to be fixed before the first look, and each "
        "look to hold all the earlier data. Never multiply the looks' Bayes factors. An "
        "effect that stopped a study early tends to be too large."
    )
    left_out = [f"{len(rows)} of {record.size:,} looks are shown; to_frame() has them all."]
    notes = [*monitor_notes(looks), *(left_out if len(rows) < record.size else [])]
    facts = [("Looks", f"{record.size:,}", "Threshold", f"{looks.threshold:g}")]
    return summary_of(
        "Bayes Factor Monitor",
        [*facts, *setting(looks.tests, looks.omega)],
        [grid_of(columns)],
        [UserText(_monitor_verdict(looks, observed)), reading, *footnotes(notes)],
    )
