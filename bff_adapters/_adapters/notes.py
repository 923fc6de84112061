"""Notes that several adapters give on what omega and n mean."""

from .._record.effects import Basis
from .._record.record import Note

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
