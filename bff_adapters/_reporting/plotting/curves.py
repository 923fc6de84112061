"""Which curves each kind of result draws, and in what style."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes

from ..._curves.base import Curve
from ..._curves.combinations import Combination
from ..._curves.omegas import Omegas
from ..._curves.per_test import TestCurves
from ..._errors import BFFError
from ..ranges import MOST_CURVES, leading_slopes, leading_tests
from ..words.hypotheses import h1_of
from .axes import axes_or_new, nth_style
from .canvas import PlotOptions, add_curve, curve_count, finish
from .lettering import name_text

_MOST_NAMED_STUDIES, _MOST_STUDIES = 6, 100
_NO_CURVE = "This row has no usable statistic, so it has no curve to plot."


def plot_result(
    test: TestCurves, ax: Axes | None, marks: Omegas, options: PlotOptions
) -> Axes:
    if np.isnan(test.record.statistic):
        raise BFFError(_NO_CURVE)
    ax = axes_or_new(ax)
    style = {**nth_style(curve_count(ax)), "linewidth": 1.8, **options.line}
    add_curve(ax, test, options, options.label, style, marks.shared.tolist())
    return finish(ax, test, options)


def plot_table(
    tests: TestCurves, ax: Axes | None, marks: Omegas, options: PlotOptions
) -> Axes:
    record, shown = tests.record, leading_slopes(tests)
    if marks.by_label:
        # A row that the user marked is drawn, even an intercept or a late one.
        marked = np.flatnonzero(~np.isnan(marks.values + record.statistic)).tolist()
        shown = sorted(list(dict.fromkeys([*marked, *shown]))[:MOST_CURVES])
    if not shown:
        raise BFFError("The table has no usable statistic, so it has no curve to plot.")
    ax = axes_or_new(ax, (7.0 if len(shown) > 7 else 5.6, 3.8))
    prefix = "" if options.label is None else f"{options.label}: "
    for i in shown:
        style = {**nth_style(curve_count(ax)), **options.line}
        label = prefix + record.label_text(i)
        add_curve(ax, tests.at(i), options, label, style, marks.of(i).tolist())
    title = None
    if (left_out := record.size - len(shown)) == 1:
        missing = min(set(range(record.size)) - set(shown))
        title = f"{name_text(record.label_text(missing))} left out"
    elif left_out:
        title = f"{left_out:,} left out of {record.size:,}"
    return finish(ax, tests.take(np.array(shown)), options, title)


def plot_combined(
    curve: Combination, ax: Axes | None, marks: Omegas, options: PlotOptions
) -> Axes:
    studies = curve.studies
    size, shown = studies.record.size, leading_tests(studies, _MOST_STUDIES)
    ax = axes_or_new(ax)
    earlier = curve_count(ax)
    colour = nth_style(earlier)["color"] if earlier else "black"
    bold = {"color": colour, "linewidth": 2.2, "zorder": 3, **options.line}
    label = curve.name if options.label is None else options.label
    add_curve(ax, curve, options, label, bold, marks.shared.tolist())
    for i in shown:
        name: str | None = study_name(studies, i)
        style = {"color": nth_style(i)["color"], "linestyle": "--", "linewidth": 1.0}
        if size > _MOST_NAMED_STUDIES or earlier:
            style = {"color": "0.45", "linewidth": 0.7, "alpha": 0.45}
            part = f"First {len(shown)} of " if len(shown) < size else ""
            name = None if i or earlier else f"{part}{size:,} studies"
        add_curve(ax, studies.at(i), options, name, {**style, "zorder": 1.5}, main=False)
    return finish(ax, studies, options)


def plot_priors(
    curves: Sequence[Curve], ax: Axes | None, marks: Omegas, options: PlotOptions
) -> Axes:
    if np.isnan(curves[0].peak_log_bf):
        raise BFFError(_NO_CURVE)
    ax = axes_or_new(ax)
    prefix = "" if options.label is None else f"{options.label}: "
    for curve in curves:
        style = {**nth_style(curve_count(ax)), "linewidth": 1.8, **options.line}
        label = f"{prefix}{curve.prior._name} ({h1_of(curve).role})"
        add_curve(ax, curve, options, label, style, marks.shared.tolist())
        finish(ax, curve, options)
    return ax


def study_name(studies: TestCurves, position: int) -> str:
    record = studies.record
    return f"Study {position}" if record.labels is None else record.label_text(position)
