"""How a source behaves on healthy data with no effect. See docs/calibration.md."""

import warnings
from collections import Counter, defaultdict

import numpy as np
from scipy import special

import bff_adapters as bfa
from support import upstream

OMEGA = 0.2


def score(test):
    """The |z| with this test's p-value, so its root mean square is 1 under H0."""
    p = test.pvalue
    if test.family in ("z", "t") and test.alternative != "two-sided":
        p = 2 * min(p, 1 - p)
    return -special.ndtri(max(p, 1e-300) / 2)


def covers(test):
    """Whether the 95% interval holds H0's value, which here is the truth."""
    observed = test._curve.observed()
    return bool(observed.low <= 0 <= observed.high)


def spread(scores):
    return np.sqrt(np.mean(np.square(scores)))


class Tally:
    """One row's results so far. Sample i has seed i."""

    def __init__(self, row):
        self.row, self.samples, self.warned, self.refused = row, 0, 0, 0
        self.scores, self.bfs = defaultdict(list), defaultdict(list)
        self.messages, self.covered = Counter(), []

    def add_sample(self):
        with upstream():
            source = self.row.draw(self.samples)
            self.samples += 1
            with warnings.catch_warnings(record=True) as caught:
                warnings.simplefilter("always", bfa.BFFWarning)
                try:
                    kinds = self.row.read(source)
                except bfa.BFFError as error:
                    self.refused += 1
                    self.messages[str(error)] += 1
                    return
        texts = {str(w.message) for w in caught if w.category is bfa.BFFWarning}
        self.warned += bool(texts)
        self.messages.update(texts)
        for kind, tests in kinds.items():
            usable = [test for test in tests if not np.isnan(test.statistic)]
            self.scores[kind] += map(score, usable)
            self.bfs[kind] += [test.bf(OMEGA) for test in usable]
            self.covered += [covers(test) for test in usable if test.family in ("z", "t")]

    @property
    def all_scores(self):
        return np.array([each for scores in self.scores.values() for each in scores])

    @property
    def flagged(self):
        return self.warned + self.refused


def too_wide(scores):
    """The log likelihood ratio of a spread of 1.5 to one of 1."""
    return np.sum(np.square(scores) * (1 - 1.5**-2) / 2 - np.log(1.5))


def check_quickly(row):
    """Wald's sequential test: a sound row stops early, and a doubtful one goes on.

    If its tests are independent, a spread of 1.5 passes at most 1 time in 20 (log 20 = 3).
    A fit's one overall test can fail the row, but the row does not wait for it.
    """
    tally = Tally(row)
    while tally.samples < 150:
        tally.add_sample()
        assert tally.flagged < 4 + tally.samples / 20, (tally.samples, tally.messages)
        for kind, scores in tally.scores.items():
            assert too_wide(scores) < 12, f"{kind}: spread {spread(scores):.2f}"
        scores = tally.scores.get("slopes") or tally.all_scores
        rare = tally.flagged <= tally.samples / 20
        if too_wide(scores) < -3 and rare and tally.samples >= 4:
            return
    assert rare, (tally.samples, tally.messages)
    assert too_wide(scores) < 0, f"spread {spread(scores):.2f}"
