"""pingouin's tests. Their DataFrames hold no n and no design, so they need run_test."""

import sys
from dataclasses import replace
from typing import Any

import numpy as np

from .._columns import Array
from .._errors import BFFError
from .._record.inputs import side_of
from .._record.meaning import EffectKind
from .._record.pvalues import verified
from .._record.record import Family, Record, note_where, stack
from .call import Call
from .extraction import extracted, floats, same_data, t_from_r
from .given import one_sample, two_sample
from .notes import NOT_AS_ADJUSTED, RANKS, SUBJECTS, UNADJUSTED, UNEQUAL
from .refusals import CORRELATIONS, NORMALITY, refuse_equivalence, refuse_tests
from .registry import Role, reads, refuse
from .scipy.concordance import kendall_call
from .scipy.means import ttest_1samp_call, ttest_ind_call, ttest_rel_call


def _table(call: Call) -> Any:
    """The result, with the column names of version 0.6 on."""
    if sys.modules["pingouin"].options.get("round") is not None:
        raise BFFError(
            "pingouin.options['round'] rounds the stored statistics, so they cannot be "
            "checked. Set it to None."
        )
    return call.result.rename(columns=lambda name: str(name).replace("-", "_"))


def _as_pingouins(record: Record, pvalue: float) -> Record:
    """Hold a record that scipy gave to pingouin's p-value."""
    return verified(replace(record, pvalue=np.float64(pvalue)), 1e-9)


@reads(Role.CALL, "pingouin.ttest")
def ttest_call(call: Call) -> Record:
    from scipy import stats

    row, x, y = _table(call).iloc[0], floats(call["x"]).ravel(), floats(call["y"]).ravel()
    options = {"alternative": call["alternative"], "nan_policy": "omit"}
    if y.size == 1:
        record = ttest_1samp_call(Call(stats.ttest_1samp, (x, y[0]), options))
    elif call["paired"] and x.size == y.size:
        record = ttest_rel_call(Call(stats.ttest_rel, (x, y), options))
    else:
        options["equal_var"] = row["dof"] == np.sum(~np.isnan(np.r_[x, y])) - 2
        record = ttest_ind_call(Call(stats.ttest_ind, (x, y), options))
    return _as_pingouins(record, row["p_val"])


def _correlation(name: str, call: Call, row: Any, n: float, df: float) -> Record:
    t, name = t_from_r(np.float64(row["r"]), df), f"{name} ({call['method']})"
    record = extracted(name, t, row["p_val"], family=Family.T, n=n, df=df, side=call.side)
    record = record.about(EffectKind.CORRELATION)
    if call["method"] == "spearman":
        record = record.against("no rank correlation").noted(RANKS)
    return verified(record, 1e-9)


@reads(Role.CALL, "pingouin.corr")
def corr_call(call: Call) -> Record:
    from scipy import stats

    row = _table(call).iloc[0]
    if call["method"] == "kendall":
        options = {"alternative": call["alternative"], "nan_policy": "omit"}
        record = kendall_call(Call(stats.kendalltau, (call["x"], call["y"]), options))
        if not np.isclose(record.pvalue, row["p_val"], rtol=1e-6, atol=0):
            raise BFFError(
                "pingouin's p is not Kendall's. Call run_test(stats.kendalltau, x, y)."
            )
        return record
    n = row["n"] - row.get("outliers", 0)
    return _correlation("Correlation", call, row, n, n - 2)


@reads(Role.CALL, "pingouin.partial_corr")
def partial_corr_call(call: Call) -> Record:
    row = _table(call).iloc[0]
    given = call.supplied("covar", "x_covar", "y_covar")
    covariates = sum(1 if isinstance(names, str) else len(names) for names in given)
    return _correlation(
        "Partial correlation", call, row, row["n"], row["n"] - 2 - covariates
    )


def _f_tests(name: str, table: Any, n: float, effect_kind: EffectKind) -> Record:
    """pingouin gives the denominator's df in a column, or in a last row."""
    for first, second in (("ddof1", "ddof2"), ("DF1", "DF2")):
        if first in table:
            rows, df, df_denom = table, table[first], table[second]
            break
    else:
        rows = table.iloc[:-1]
        df, df_denom = rows["DF"], table["DF"].iloc[-1]
    fields = {"df": df, "df_denom": df_denom, "n": n, "labels": tuple(rows["Source"])}
    fields |= same_data(rows["F"])
    record = extracted(name, rows["F"], rows["p_unc"], family=Family.F, **fields)
    return verified(record, 1e-9).about(effect_kind)


def _complete(call: Call, *names: str) -> Any:
    columns = [name for given in call.supplied(*names) for name in np.ravel(given).tolist()]
    return call["data"][list(dict.fromkeys(columns))].dropna()


@reads(Role.CALL, "pingouin.anova", "pingouin.ancova")
def anova_call(call: Call) -> Record:
    n = len(_complete(call, "dv", "between", "covar"))
    record = _f_tests(call.test.__name__.upper(), _table(call), n, EffectKind.USUAL)
    if np.sum(record.df) + np.max(record.df_denom) + 1 != n:
        raise BFFError(
            "The table's df do not add up to its rows, so an empty cell or an unused "
            "category has made them wrong. Fit OLS, and call terms(fit)."
        )
    return record.against("equal means") if record.size == 1 else record


@reads(Role.CALL, "pingouin.welch_anova")
def welch_call(call: Call) -> Record:
    n = len(_complete(call, "dv", "between"))
    record = _f_tests("Welch's ANOVA", _table(call), n, EffectKind.UNEQUAL_VARIANCES)
    return record.against("equal means").noted(UNEQUAL)


def _with_sphericity(record: Record, table: Any, asked: object) -> Record:
    """Greenhouse and Geisser's df, if the user or Mauchly's test calls for them."""
    if "p_GG_corr" not in table:
        return record.noted(SUBJECTS)
    rows = table.iloc[: record.size]
    corrected = rows["p_GG_corr"].notna().to_numpy()
    if asked is not True:
        violated = rows["sphericity"].eq(False) if "sphericity" in rows else True
        corrected = corrected & np.asarray(violated) & (asked == "auto")
    shrink = np.where(corrected, floats(rows["eps"]), 1.0)
    record = replace(
        record,
        df=record.df * shrink,
        df_denom=record.df_denom * shrink,
        pvalue=np.where(corrected, floats(rows["p_GG_corr"]), record.pvalue),
    )
    fix = "Before pingouin 0.7, mixed_anova's p_GG_corr is another F's. Upgrade it."
    text = "The df and p-value have the Greenhouse-Geisser correction."
    return verified(record, 1e-9, fix).noted(SUBJECTS, *note_where(corrected, text))


@reads(Role.CALL, "pingouin.rm_anova")
def rm_anova_call(call: Call) -> Record:
    table = _table(call)
    df, df_denom = table["DF"][:2] if "DF" in table else table[["ddof1", "ddof2"]].iloc[0]
    record = _f_tests(
        "Repeated-measures ANOVA", table, df_denom / df + 1, EffectKind.REPEATED
    )
    return _with_sphericity(record, table, call["correction"])


@reads(Role.CALL, "pingouin.mixed_anova")
def mixed_anova_call(call: Call) -> Record:
    table = _table(call)
    subjects = table["DF1"].iloc[0] + table["DF2"].iloc[0] + 1
    record = _f_tests("Mixed ANOVA", table, subjects, EffectKind.PER_OBSERVATION)
    return _with_sphericity(record, table, call["correction"])


def _group_sizes(call: Call, row: Any) -> tuple[Array, ...]:
    """Of one row's two groups: in subjects, if each one's measurements were averaged."""
    data = _complete(call, "dv", "between", "within", "subject")
    *outer, factor = row["Contrast"].split(" * ")
    if call["within"] is not None and call["nan_policy"] == "listwise":
        within = np.ravel(call["within"]).tolist()
        seen = data.drop_duplicates([call["subject"], *within])[
            call["subject"]
        ].value_counts()
        data = data[data[call["subject"]].isin(seen.index[seen == seen.max()])]
    if outer:
        data = data[data[outer[0]] == row[outer[0]]]
    if call["within"] is not None and (call["marginal"] or outer):
        data = data.drop_duplicates(call["subject"])
    return tuple(np.sum(data[factor] == row[level]) for level in "AB")


def _pair(call: Call, row: Any) -> Record:
    df, effect_kind = row["dof"], EffectKind.USUAL
    design = one_sample(df + 1)
    if not row["Paired"]:
        design = two_sample(sizes := _group_sizes(call, row))
        pooled = design["n"] - 2
        if df != pooled:
            effect_kind = EffectKind.UNEQUAL_VARIANCES
        # Welch's df are whole if a group is constant, or the two are alike.
        ends = np.isclose(df, [sizes[0] - 1, sizes[1] - 1, pooled], rtol=1e-12, atol=0)
        if not ends.any() and (df == round(df) or not min(sizes) - 1 < df < pooled):
            raise BFFError(
                f"The groups of {row['A']} and {row['B']} cannot be counted from these "
                "data. Call run_test(pingouin.ttest, x, y) for each pair, and collect them."
            )
    side = side_of(row["alternative"])
    fields = {"family": Family.T, "df": df, "side": side, "effect_kind": effect_kind}
    return verified(extracted("", row["T"], row["p_unc"], **fields, **design), 1e-9)


@reads(Role.CALL, "pingouin.pairwise_tests")
def pairwise_call(call: Call) -> Record:
    table = _table(call)
    if "T" not in table:
        raise BFFError(
            "With parametric=False the table has no z. Call run_test(stats.wilcoxon, x, y) "
            "or run_test(stats.mannwhitneyu, x, y) for each pair, and collect them."
        )
    rows, labels = [row for _, row in table.iterrows()], []
    for row in rows:
        *outer, factor = row["Contrast"].split(" * ")
        place = f"{outer[0]} {row[outer[0]]}" if outer else factor
        labels.append(f"{place}: {row['A']} - {row['B']}")
    record = stack([_pair(call, row) for row in rows], tuple(labels))
    record = replace(record, name="Pairwise t tests", **same_data(record.statistic))
    return record.noted(NOT_AS_ADJUSTED if "p_corr" in table else UNADJUSTED)


refuse_equivalence("pingouin", "tost")
refuse_tests(
    "pingouin",
    "pairwise_tukey pairwise_gameshowell",
    "run_test(pingouin.pairwise_tests, ...)",
)
refuse_tests("pingouin", "distance_corr circ_rayleigh multivariate_normality")

# Tests that pingouin shares with a library whose output can be checked.
for _name, _call in {
    "mwu": "run_test(stats.mannwhitneyu, x, y)",
    "wilcoxon": "run_test(stats.wilcoxon, x, y)",
    "kruskal": "run_test(stats.kruskal, *groups)",
    "friedman": "run_test(stats.friedmanchisquare, *conditions)",
    "cochran": "run_test(cochrans_q, table)",
    "normality": NORMALITY,
    "homoscedasticity": "run_test(stats.levene, *groups), or scipy's bartlett",
    "chi2_independence": "run_test(stats.chi2_contingency, pd.crosstab(x, y))",
    "chi2_mcnemar": "run_test(mcnemar, pd.crosstab(x, y), exact=False)",
    "pairwise_corr": CORRELATIONS,
    "linear_regression": 'coefficients(smf.ols("y ~ x", data).fit())',
    "logistic_regression": 'coefficients(smf.logit("y ~ x", data).fit())',
}.items():
    _message = f"run_test does not read pingouin's {_name}. With your options, use {_call}."
    refuse(Role.CALL, f"pingouin.{_name}", message=_message)
