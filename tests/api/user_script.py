"""A user's script. It must run, and pass mypy with exactly the errors that it marks."""

from typing import Literal, assert_type

import numpy as np
import statsmodels.api as sm
from numpy.typing import NDArray
from scipy import stats

import bff_adapters as bfa
from bff_adapters import BFFResult, BFFTable, CombinedBFF

Array = NDArray[np.float64]
values: Array = np.array([2.0, 3.0])
sizes: list[int] = [40, 50]

results = [
    assert_type(bfa.from_z(2, n=40), BFFResult),
    assert_type(bfa.from_z(np.float32(2), n=np.int64(40)), BFFResult),
    assert_type(bfa.from_t(2.5, group_sizes=(20, 25), df=41.5), BFFResult),
    assert_type(bfa.from_t(2.5, group_sizes={"a": 20, "b": 25}), BFFResult),
    assert_type(bfa.from_t(2.5, group_sizes=sizes), BFFResult),
    assert_type(bfa.from_chi2(6.1, df=2, n=90, effect_size="cohen"), BFFResult),
    assert_type(bfa.from_f(4.05, df=2, df_denom=82, n=85, effect_size="rmses"), BFFResult),
    assert_type(bfa.from_r(0.3, n=40, prior=bfa.InverseMoment()), BFFResult),
    assert_type(bfa.from_report("t(24) = 2.1", n=25), BFFResult),
    assert_type(bfa.from_z(2, n=40, alternative="two-sided"), BFFResult),
    assert_type(bfa.from_z(2, n=40, alternative="two.sided"), BFFResult),
    assert_type(bfa.from_z(2, n=40, alternative="greater"), BFFResult),
    assert_type(bfa.from_z(2, n=40, alternative="larger"), BFFResult),
    assert_type(bfa.from_z(2, n=40, alternative="less"), BFFResult),
    assert_type(bfa.from_z(2, n=40, alternative="smaller"), BFFResult),
]
tables = [
    assert_type(bfa.from_z([2, 3.5], n=40), BFFTable),
    assert_type(bfa.from_z(2.0, n=sizes), BFFTable),
    assert_type(bfa.from_z(2.0, n=40, alternative=["less", "greater"]), BFFTable),
    assert_type(bfa.from_t(values, n=40), BFFTable),
    assert_type(bfa.from_t(np.array([2, 3]), n=np.array([40, 50])), BFFTable),
    assert_type(bfa.from_t(2.5, group_sizes=(sizes, 25)), BFFTable),
    assert_type(bfa.from_chi2(values, df=2, n=90), BFFTable),
    assert_type(bfa.from_f((4.0, 2.0), df=2, df_denom=[37, 47], n=sizes), BFFTable),
    assert_type(bfa.from_r(0.3, n=range(20, 30)), BFFTable),
    assert_type(bfa.from_report(["z = 2.1", "z = 1"], n=sizes), BFFTable),
    assert_type(bfa.from_report({"first": "z = 2.1"}, n=25), BFFTable),
    assert_type(bfa.from_report(["z = 2.1"], n=25, errors="coerce"), BFFTable),
    assert_type(bfa.from_frame(results[0].to_frame(), errors="coerce"), BFFTable),
]

result, table = results[0], tables[0]
combined = assert_type(bfa.combine([result, bfa.from_z(1, n=9)]), CombinedBFF)
assert_type(bfa.combine({"one": result, "two": table}), CombinedBFF)
assert_type(bfa.combine(table).studies[0], BFFResult)
assert_type(result.family, Literal["z", "t", "chi2", "F"])
assert_type(result.df, float | None)
assert_type(result.omega_intervals(2), list[tuple[float, float]])
assert_type(table.omega_intervals(2), list[list[tuple[float, float]]])
floats = [
    assert_type(result.log_bf(0.2), float),
    assert_type(result.bf(np.float64(0.2)), float),
    assert_type(result.tau2(1), float),
    assert_type(result.peak_bf, float),
    assert_type(result.breakeven_omega, float),
    assert_type(result.posterior(0.5).pdf(0.3), float),
    assert_type(combined.bf(0.2), float),
    assert_type(combined.peak_omega, float),
]
arrays = [
    assert_type(result.log_bf([0.2, 0.5]), Array),
    assert_type(result.bf([[0.2], [0.5]]), Array),
    assert_type(result.posterior(0.5).pdf(values), Array),
    assert_type(table.bf(0.2), Array),
    assert_type(table.tau2(values), Array),
    assert_type(table.peak_log_bf, Array),
    assert_type(table.pvalue, Array),
    assert_type(combined.log_bf(values), Array),
    assert_type(combined.tau2(0.2), Array),
]

# scipy's and statsmodels' objects are untyped.
data = sm.datasets.stackloss.load_pandas().data
full = sm.OLS.from_formula("STACKLOSS ~ AIRFLOW + ACIDCONC", data).fit()
reduced = sm.OLS.from_formula("STACKLOSS ~ AIRFLOW", data).fit()
anova = bfa.bff(sm.stats.anova_lm(full), n=21)
results += [
    assert_type(bfa.bff(full, reduced), BFFResult),
    assert_type(bfa.bff(full, hypothesis="ACIDCONC = 0"), BFFResult),
    assert_type(anova["AIRFLOW"], BFFResult),
    bfa.bff(full),
]
tables += [
    assert_type(bfa.coefficients(full, n=full.nobs, alternative="less"), BFFTable),
    assert_type(bfa.terms(full), BFFTable),
    bfa.from_z(data["AIRFLOW"], n=40),
    anova,
]
floats += [
    round(bfa.bff(full).bf(0.2), 2),
    bfa.run_test(stats.ttest_ind, [1, 2, 4], [3, 5, 9], equal_var=True).peak_bf,
]
arrays.append(anova.peak_bf.round(2))
assert_type(bfa.bff(full).summary().as_text(), str)


def either(t: float | Array) -> None:
    assert_type(bfa.from_t(t, n=40), BFFResult | BFFTable)


def mistakes() -> None:
    bfa.from_t(2.5, n=40, effect_size="cohens")  # type: ignore[call-overload]
    bfa.from_t(2.5, n=40, alternative="bigger")  # type: ignore[arg-type]
    bfa.from_t(values, n=40, alternative=["bigger"])  # type: ignore[list-item]
    bfa.from_t("2.5", n=40)  # type: ignore[arg-type]
    bfa.from_z(2.5, n=40, df=3)  # type: ignore[call-overload]
    bfa.from_chi2(6.1, n=90)  # type: ignore[call-overload]
    bfa.from_z(2.5, n=40, prior=bfa.Moment)  # type: ignore[call-overload]
    bfa.from_report("z = 2", n=9, alternative="bigger")  # type: ignore[arg-type]
    bfa.from_frame(results[0].to_frame(), errors="ignore")  # type: ignore[arg-type]
    bfa.bff(full, effect_size="cohens")  # type: ignore[call-overload]
    bfa.bff(full, alternative="bigger")  # type: ignore[call-overload]
    bfa.run_test(stats.ttest_1samp, values, 0, effect_size="cohens")  # type: ignore[arg-type]
    bfa.coefficients(full, alternative="bigger")  # type: ignore[arg-type]
    bfa.combine([2.5])  # type: ignore[list-item]
    print(bfa.bff(full).peak)  # type: ignore[attr-defined]
    print(result.labels)  # type: ignore[attr-defined]
    result.peak_bf = 1.0  # type: ignore[misc]


def narrowed() -> None:
    one: BFFResult = bfa.bff(full)
    many: BFFTable = anova
    assert_type(one.peak_bf, float)
    assert_type(many.peak_bf, Array)
