"""Print how every source behaves on healthy data with no effect, and how intervals cover.

Run ``python tests/benchmarks/calibration.py [replications] [--only TEXT]``.
docs/calibration.md gives the method.
"""

import argparse
import importlib.util
import sys
import time
from pathlib import Path

import numpy as np
from scipy import stats

sys.path.insert(0, str(Path(__file__).parents[1]))

from support import coverage
from support.calibration import OMEGA, Tally, spread
from support.null_rows import ECOSYSTEM, OWN


def rates(bfs):
    return [f"{np.mean(np.greater(bfs, level)):.2%}" for level in (10, 100)]


def line(name, *cells):
    print(f"{name:<62}" + "".join(f"{cell:>9}" for cell in cells))


def print_rows(tallies):
    line("", "tests", "spread", "BF>10", "BF>100", "warned", "refused")
    for tally in tallies:
        flags = [f"{count / tally.samples:.1%}" for count in (tally.warned, tally.refused)]
        if not tally.all_scores.size:
            line(tally.row.name, 0, "", "", "", *flags)
        for kind, scores in tally.scores.items():
            cells = len(scores), f"{spread(scores):.2f}", *rates(tally.bfs[kind]), *flags
            line(f"{tally.row.name}: {kind}".removesuffix(": test"), *cells)


def print_summary(tallies, replications):
    print(f"\n{len(tallies)} rows, {replications} samples each, BF10 at ω = {OMEGA}.\n")
    heads = "Rows | Tests | Spread | BF10 > 10 | BF10 > 100 | Covers | Warned | Refused"
    print(f"| Library | {heads} |\n" + "|---" * 9 + "|")
    for library in [*dict.fromkeys(tally.row.library for tally in tallies), "All"]:
        own = [tally for tally in tallies if library in (tally.row.library, "All")]
        scores = np.concatenate([tally.all_scores for tally in own])
        bfs = [bf for tally in own for kind in tally.bfs.values() for bf in kind]
        flags = np.mean([(tally.warned, tally.refused) for tally in own], axis=0)
        cells = [
            library,
            len(own),
            f"{scores.size:,}",
            f"{spread(scores):.2f}",
            *rates(bfs),
            f"{np.mean([each for tally in own for each in tally.covered] or np.nan):.1%}",
        ]
        cells += [f"{count / replications:.2%}" for count in flags]
        print("| " + " | ".join(map(str, cells)) + " |")
    print()
    for finding in [each for tally in tallies for each in findings(tally)] or [
        "No row stands out."
    ]:
        print(finding)


def findings(tally):
    """Spreads that are not chance, and warnings or refusals in over 1% of samples."""
    for kind, scores in tally.scores.items():
        # The tests of one sample can be correlated, so count them at half.
        df, size = max(len(scores) / 2, tally.samples), spread(scores)
        if not 0.001 < stats.chi2.cdf(df * size**2, df) < 0.999:
            yield f"- {tally.row.name} ({kind}): spread {size:.2f}."
    if tally.flagged > tally.samples / 100:
        [(message, _)] = tally.messages.most_common(1)
        yield (
            f"- {tally.row.name}: {tally.warned} warned and {tally.refused} refused, "
            f'as in "{message.partition(". ")[0]}".'
        )


def print_coverage(only, count):
    for name, row in coverage.ROWS.items():
        if only.lower() in f"coverage of {name}".lower():
            share = coverage.coverage(row, count)
            verdict = "" if coverage.is_in_range(share, count) else "outside"
            line(f"coverage of {name}", f"{share:.1%}", verdict)


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("replications", nargs="?", type=int, default=40)
    parser.add_argument("--only", default="", help="the rows whose names hold this text")
    given = parser.parse_args()
    rows = [row for row in OWN + ECOSYSTEM if given.only.lower() in row.name.lower()]
    absent = {row.library for row in rows if not importlib.util.find_spec(row.library)}
    tallies = [Tally(row) for row in rows if row.library not in absent]
    if given.replications < 1:
        parser.error("Give a positive count.")
    print_coverage(given.only, 50 * given.replications)
    if not tallies:
        return
    for _ in range(given.replications):
        for tally in tallies:
            tally.add_sample()
    print_rows(tallies)
    print(f"\nCPU time: {time.process_time():.0f} s.")
    if absent:
        print("Not installed:", ", ".join(sorted(absent)))
    print_summary(tallies, given.replications)


if __name__ == "__main__":
    main()
