"""Four everyday questions, each asked in its own units.

The voters are from the 1996 American National Election Study, and the patients from the
Stanford heart transplant programme; both come with statsmodels. The A/B test's counts are
made up. Plots go to ./figures.
"""

from pathlib import Path

import statsmodels.api as sm
import statsmodels.formula.api as smf
from statsmodels.stats.proportion import proportions_ztest

import bff_adapters as bfa

voters = sm.datasets.anes96.load_pandas().data
patients = sm.datasets.heart.load_pandas().data
voters["college"] = (voters.educ > 4).astype(int)
patients["decade"] = patients.age / 10

# Does a college degree change the odds of voting for Dole by a factor of about 1.5?
fit = smf.logit("vote ~ college + age", voters).fit(disp=False)
odds = bfa.coefficients(fit, effect_size="ratio")["college"]
print(odds.summary(omega=1.5), end="\n\n")

# Does each decade of age change the hazard of death by a factor of about 1.5?
fit = smf.phreg("survival ~ decade", patients, status=patients.censors).fit()
hazard = bfa.coefficients(fit, effect_size="ratio")["decade"]
print(hazard.summary(omega=1.5), end="\n\n")

# Does the new page change conversions by about 0.2 percentage points?
lift = bfa.run_test(proportions_ztest, [5300, 5000], [100_000, 100_000], effect_size="raw")
print(lift.summary(omega=0.002), end="\n\n")

# Does party identification explain about 6% of the variance in watching the news?
fit = smf.ols("TVnews ~ C(PID)", voters).fit()
anova = bfa.bff(fit, effect_size="eta2")
print(anova.summary(omega=0.06))

folder = Path("figures")
folder.mkdir(exist_ok=True)
for name, result, omega in [
    ("odds", odds, 1.5),
    ("hazard", hazard, 1.5),
    ("lift", lift, 0.002),
    ("anova", anova, 0.06),
]:
    result.plot(mark=omega).figure.savefig(folder / f"units_{name}.png", dpi=150)
