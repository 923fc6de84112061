"""The rows of the other libraries, which the contract and the calibration share.

Nothing here imports them, so the rows can be counted where they are not installed.
"""

import numpy as np

SURVIVAL = ["CoxPHFitter", "WeibullAFTFitter", "LogNormalAFTFitter", "LogLogisticAFTFitter"]

# linearmodels: the class, the formula, and n in 240 rows.
PANELS = [
    ("PanelOLS", "y ~ 1 + x + g + EntityEffects", 240),
    ("PooledOLS", "y ~ 1 + x + g", 240),
    ("RandomEffects", "y ~ 1 + x + g", 240),
    ("FirstDifferenceOLS", "y ~ x + z", 180),
    ("BetweenOLS", "y ~ 1 + x + z", 60),
    ("IV2SLS", "y ~ 1 + g + [x ~ I(x + z)]", 240),
]
PANEL_OPTIONS = [{}, {"cov_type": "robust"}, {"debiased": False}]

# pyfixest: the function, the formula and its options.
FIXEST = [
    ("feols", "y ~ x + g", {}),
    ("feols", "y ~ x + g | unit", {"weights": "w"}),
    ("feols", "y ~ g | unit | x ~ near", {}),
    ("fepois", "count ~ x + g | period", {}),
    ("feglm", "event ~ x + g", {"family": "logit"}),
    ("feglm", "event ~ x + g", {"family": "probit"}),
]
FIXEST_VCOV = ["iid", "hetero", {"CRV1": "unit"}]


def in_units(data):
    """Units of four periods, and an instrument for x."""
    rows = np.arange(len(data))
    return data.assign(unit=rows // 4, period=rows % 4, near=data.x + data.z)


def pingouin_rows(D, MIXED, ANOVA, PARTIAL, shift=0):
    """The function, its arguments and options, and n. The last three are its data sets."""
    X, Y = D.x.to_numpy()[:30], D.y.to_numpy()[:30]
    WITHIN = {"data": MIXED, "dv": "Scores", "within": "Time", "subject": "Subject"}
    return [
        ("ttest", (X + shift, 0.1), {"alternative": "less"}, 30),
        ("ttest", (X, Y), {}, 60),
        ("ttest", (X, np.r_[np.nan, Y[1:]]), {"paired": True}, 29),
        ("ttest", (X, Y[:20]), {"paired": True}, 50),
        ("corr", (X, Y), {"alternative": "greater"}, 30),
        ("corr", (X, Y), {"method": "spearman"}, 30),
        ("corr", (X, Y), {"method": "percbend"}, 30),
        ("corr", (X.round(), Y), {"method": "kendall"}, 30),
        ("partial_corr", (PARTIAL, "x", "y", ["cv1", "cv2", "cv3"]), {}, 30),
        ("partial_corr", (PARTIAL, "x", "y"), {"x_covar": "cv1"}, 30),
        ("anova", (D, "y", "g"), {}, 240),
        ("anova", (D, "y", ["g", "event"]), {}, 240),
        ("ancova", (D, "y", "g", ["x", "z"]), {}, 240),
        ("welch_anova", (ANOVA, "Pain threshold", "Hair color"), {}, 19),
        ("rm_anova", (), {**WITHIN, "detailed": True}, 60),
        ("mixed_anova", (), {**WITHIN, "between": "Group"}, 60),
        ("pairwise_tests", (), {**WITHIN, "padjust": "holm"}, 60),
    ]
