"""One study from its plan, through monitoring, to its report.

The data are simulated, with a true d of 0.5. Plots go to ./figures.
"""

from pathlib import Path

import numpy as np
from scipy import stats

import bff_adapters as bfa

OMEGA, THRESHOLD = 0.5, 20

design = bfa.plan("two-sample t", omega=OMEGA, threshold=THRESHOLD, effect_size="cohen")
per_group = design.sample_size(0.8) // 2
print(design.summary(), end="\n\n")

rng = np.random.default_rng(1)
treated, control = rng.normal(0.5, 1, per_group), rng.normal(0, 1, per_group)
looks = bfa.collect(
    {
        n: bfa.run_test(stats.ttest_ind, treated[:n], control[:n], effect_size="cohen")
        for n in [*range(10, per_group, 10), per_group]
    }
)
path = bfa.monitor(looks, omega=OMEGA, threshold=THRESHOLD)
print(path.summary(), end="\n\n")

final = looks[per_group if path.stopped_at is None else path.stopped_at]
print(final.sentence(OMEGA))

folder = Path("figures")
folder.mkdir(exist_ok=True)
design.plot().figure.savefig(folder / "sequential_plan.png", dpi=150)
path.plot().figure.savefig(folder / "sequential_path.png", dpi=150)
