"""Notes that several adapters give on what omega and n mean."""

from .._columns import Column
from .._record.meaning import Basis, EffectKind
from .._record.record import Note, NoteKind, Record, note_where

RANKS = Note(
    "This rank test is read through its large-sample distribution, and its effect is on "
    "the ranks."
)
SPREAD = Note("The effect is a difference in spread, not in means.", basis=Basis.DF)
SUBJECTS = Note(
    "n counts subjects (blocks), not their repeated measurements.", basis=Basis.N
)
UNEQUAL = Note("With unequal variances, the test's distribution under H1 is approximate.")
TRIMMED = Note(
    "The test uses trimmed means. n counts the values before trimming, and the df "
    "those left."
)
# The caution on a test that replaces statsmodels' own.
P_DIFFERS = "p differs from statsmodels' own"
EVENTS = Note("n is the number of events.", basis=Basis.N)
UNADJUSTED = Note("The p-values and BFFs are not adjusted for multiple comparisons.")
# Where the source also gives adjusted p-values, a sentence must say which this is.
NOT_AS_ADJUSTED = UNADJUSTED._replace(caution="p is not adjusted", kind=NoteKind.QUIET)


def too_few(count: Column, least: int, of: str = "observations") -> tuple[Note, ...]:
    return note_where(
        count < least,
        f"With fewer than {least:,} {of}, this test's large-sample distribution is poor, "
        "for the BFF as for the p-value.",
        caution="a small sample for this test",
    )


def of_ranks(record: Record, h0: str = "equal mean ranks") -> Record:
    return record.with_fields(effect_kind=EffectKind.RANKS, h0=h0).noted(RANKS)


def of_unequal_variances(record: Record) -> Record:
    return record.about(EffectKind.UNEQUAL_VARIANCES).noted(UNEQUAL)
