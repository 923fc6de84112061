"""What other programs call the columns of their tables, and what they mean by them."""

import math
import re
from collections.abc import Iterable
from typing import TYPE_CHECKING, NamedTuple

from ...._record.meaning import Measure
from ..text_numbers import normalised

if TYPE_CHECKING:
    from pandas import DataFrame


class Convention(NamedTuple):
    """What a program means by its column of estimates, going by the column's name."""

    # What they measure. With no `log_base`, a log measure means that they are the ratios.
    measure: Measure = Measure.EFFECT
    # Set if any ratios come as logs: the factor that turns them into natural logs.
    log_base: float | None = None
    # Whether the default scale is "ratio".
    of_ratios: bool = False
    # Whether the program leaves the p-value blank where it makes no test.
    needs_pvalue: bool = False
    # Whether their test is a z by custom, however small the sample.
    normal: bool = False
    # The usual reason why the statistic or p-value disagrees with the estimate.
    cause: str = ""
    # Whether the table gives a variance, so that it was rounded and not the SE.
    by_variance: bool = False
    # Its own columns that name the rows, to be tried after `LABELS`.
    labels: tuple[str, ...] = ()

    @property
    def ratio_fix(self) -> str:
        """How to say that the estimates are ratios after all."""
        rename = "" if self.log_base is None else "rename the estimates 'estimate' and "
        return f"{rename}pass effect_size='ratio'"


OUR_CONVENTION = Convention()
_COEFFICIENT = Convention(Measure.COEFFICIENT, 1.0, needs_pvalue=True)
_ODDS_RATIO = Convention(Measure.LOG_ODDS_RATIO, of_ratios=True)
_FOLD_CHANGE = Convention(
    log_base=math.log(2),
    of_ratios=True,
    needs_pvalue=True,
    normal=True,
    cause="The fold changes may be shrunken, or the test may be a likelihood ratio or "
    "against a threshold. Use DESeq2's plain Wald results(), without lfcShrink().",
)
ESTIMATES = {
    "estimate": OUR_CONVENTION,
    "yi": Convention(log_base=1.0, normal=True),
    "beta": Convention(Measure.COEFFICIENT, 1.0),
    "or": _ODDS_RATIO,
    "odds_ratio": _ODDS_RATIO,
    "log2foldchange": _FOLD_CHANGE,
    "coef": _COEFFICIENT,
    "coef.": _COEFFICIENT,
    "log_hr": Convention(Measure.LOG_HAZARD_RATIO, 1.0, of_ratios=True),
    "dy/dx": Convention(Measure.MARGINAL_EFFECT),
    "logfc": Convention(log_base=math.log(2), of_ratios=True),
    "coefficient": _COEFFICIENT._replace(labels=("parameter",)),
    "b": Convention(Measure.COEFFICIENT, 1.0, labels=("variable", "predictor")),
}
# Which estimate to read where a program prints two. A Beta beside a B is standardized.
PREFERRED = {frozenset(pair): pair[0] for pair in (("b", "beta"), ("yi", "or"))}
_LAST_ESTIMATES = ("logfc", "coefficient", "b")
Z_NAMES = ("z", "zi", "z_stat", "z_value")
T_NAMES = ("t", "t_stat", "t_value")
# Each of our columns, and its spellings as `spelling` gives them.
SPELLINGS = {
    "estimate": tuple(name for name in ESTIMATES if name not in _LAST_ESTIMATES),
    "se": (
        *("se", "sei", "std.error", "robust.se", "std._error", "standard_error", "lfcse"),
        *("log(or)_se", "std_err", "std.err.", "std._err.", "log_hr_se"),
    ),
    "variance": ("vi",),
    "statistic": ("statistic", "stat", *Z_NAMES, *T_NAMES),
    "pvalue": (
        *("pvalue", "p_value", "p-value", "p.value", "pval", "p"),
        *("p>|t|", "p>|z|", "pr(>|t|)", "pr(>|z|)"),
    ),
    "ci_low": ("ci_low", "conf.low", "ci.lb", "ci_lower", "l95", "[0.025"),
    "ci_high": ("ci_high", "conf.high", "ci.ub", "ci_upper", "u95", "0.975]"),
    "df": ("df", "parameter"),
    "n": ("n", "nmiss", "obs_ct"),
    "null": ("null", "null.value"),
}
# For a table that cannot be read by those alone: more spellings, the best first.
LAST_SPELLINGS = {
    "estimate": _LAST_ESTIMATES,
    "se": ("log_se", "robust_se", "se(coef)", "s.e.", "se_b", "se(b)", "stderr"),
    "df": ("df_error",),
    "null": ("cmp_to",),
}
# Columns that only check a row's test, by the form in which they give it.
CHECKS = {
    "p": (*SPELLINGS["pvalue"], "sig.", "sig", "p_bolt_lmm", "p_bolt_lmm_inf", "p_wald"),
    "-log10 p": ("log10p", "log10_p", "neg_log10_p", "neg_log_10_p_value", "mlogp"),
    "chi2": ("chisq", "chi2", "chi-square", "wald", "wald_chi-square", "chisq_bolt_lmm"),
    "z or t": (*Z_NAMES, *T_NAMES, "zscore", "z-score", "t.ratio", "z.ratio", "t-value"),
}
ADJUSTED_P = re.compile(
    r"adj(usted)?[._-]?p([._-]?val(ue)?)?"
    r"|p([._-]?val(ue)?)?[._-]?(adj(usted)?|corr|tukey|holm|bonf(erroni)?|scheffe)"
)
# Columns that say which study a row is from, what it measures, and which allele.
STUDIES = re.compile(
    r"(study|trial|article|paper)[._]?(id|name|label|or_subgroup)?|studlab|reference|citation"
    r"|(first_)?authors?"
)
MEASURES = re.compile(r"measure|metric|(effect|es)_(type|measure)")
ALLELES = re.compile(r"a[012x]|ref|alt1?|omitted|ea|nea|oa|.*allele.*")
# Columns that name the rows, the best first. The last two have no heading.
LABELS = ("term", "slab", "study", "snp", "rsid", "variant_id", "id", "unnamed:_0", "")
_SEPARATORS = {";": "';'", "\t": r"'\t'", ",": "','", "|": "'|'", None: r"r'\s+'"}


def spelling(name: object) -> str:
    return normalised(str(name)).replace(" ", "_")


def is_header(cells: Iterable[object]) -> bool:
    """Whether these name an estimate or a family, and another column of ours."""
    names = {spelling(str(cell).strip("\"' ")) for cell in cells}
    known = (*SPELLINGS.items(), *LAST_SPELLINGS.items())
    roles = {role for role, spellings in known if names & set(spellings)}
    return len(roles) > 1 - ("family" in names) and bool(roles & {"estimate", "statistic"})


def splitting_advice(frame: "DataFrame") -> str:
    """The options of read_csv that would find a header that it missed; "" if none would."""
    top = frame.head(30)
    # Under a short title, pandas takes the first fields of each line as the index.
    lines = [list(top.columns)] + [
        [*(label if isinstance(label, tuple) else [label]), *cells]
        for label, cells in zip(top.index, top.to_numpy(object), strict=True)
    ]
    for number, cells in enumerate(lines):
        options = [f"header={number}"] if number else []
        if number and is_header(cells):
            return options[0]
        for mark, option in _SEPARATORS.items():
            if any(is_header(str(cell).split(mark)) for cell in cells):
                if mark != "," and re.search(r"\d,\d", _rejoined(lines[number + 1 :])):
                    options.append("decimal=','")
                return ", ".join([f"sep={option}", *options])
    return ""


def _rejoined(lines: list[list[object]]) -> str:
    """The text that pandas split at commas, without the row numbers that it added."""
    return " ".join(",".join(c for c in line if isinstance(c, str)) for line in lines)
