"""One study from its plan, through monitoring, to its report.

The data are simulated, with a true d of 0.5. Plots go to ./figures.
"""

from pathlib import Path

import numpy as np
from scipy import stats

import bff_adapters as bfa

design = bfa.plan("two-sample t", omega=0.5, threshold=20, looks=8)
per_group = design.stopping(design.sample_size(0.8)).n // 2
print(design.summary(), end="\n\n")

rng = np.random.default_rng(1)
treated, control = rng.normal([[0.5], [0]], 1, (2, per_group.max()))
looks = {}
for look, n in per_group.items():
    looks[f"look {look}"] = bfa.run_test(stats.ttest_ind, treated[:n], control[:n])
    path = design.monitor(looks)
    if path.stopped_at is not None:
        break
print(path.summary())

folder = Path("figures")
folder.mkdir(exist_ok=True)
design.plot().figure.savefig(folder / "sequential_plan.png", dpi=150)
path.plot().figure.savefig(folder / "sequential_path.png", dpi=150)
