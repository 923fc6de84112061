"""Four experiments on precognition, combined in three ways.

The values are from Bem (2011), as given in the manual of the R package BayesFactor.
Plots go to ./figures.
"""

from pathlib import Path

import matplotlib.pyplot as plt
import pandas as pd

import bff_adapters as bfa

bem = pd.DataFrame(
    {"t": [-0.15, 2.39, 2.42, 2.43], "n": [100, 150, 97, 99]}, index=list("ABCD")
)

# The hypothesis has a direction. Two-sided, effects of opposite signs would both count
# as evidence in the first model below.
studies = bfa.from_t(bem.t, n=bem.n, alternative="greater", effect_size="cohen")

# Three versions of H1, all around d = 0.2: each study has an effect of its own, all
# share one effect, or their effects vary about a mean of that size.
models = [
    bfa.combine(studies),
    bfa.combine(studies, effect="common"),
    bfa.combine(studies, effect="random", heterogeneity=0.2),
]

figure, panels = plt.subplots(3, figsize=(6, 7), sharex=True, layout="constrained")
for combined, ax in zip(models, panels, strict=True):
    print(combined.summary(omega=0.2), end="\n\n")
    combined.forest(0.2, ax=ax)

posterior = models[1].posterior(0.2)
print(posterior)

folder = Path("figures")
folder.mkdir(exist_ok=True)
figure.savefig(folder / "replication_forest.png", dpi=150)
posterior.plot().figure.savefig(folder / "replication_posterior.png", dpi=150)
