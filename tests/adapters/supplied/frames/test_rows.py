"""Rows that share a label or a study, or that pool the others."""

import numpy as np
import pandas as pd
import pytest
from support import caveats, has

import bff_adapters as bfa

STUDIES = pd.DataFrame(
    {
        "study": ["North", "South", "East", "West"],
        "yi": [0.412, 0.155, 0.296, 0.504],
        "vi": [0.0213, 0.0324, 0.0311, 0.0418],
    }
)
PLINK = pd.DataFrame(
    {
        "ID": ["rs1", "rs1", "rs2", "rs2"],
        "A1": ["G", "G", "T", "T"],
        "TEST": ["ADD", "age"] * 2,
        "BETA": [0.0213, 0.4128, -0.0345, 0.4119],
        "SE": [0.0521, 0.0312, 0.0498, 0.0312],
    }
)


def pooled(studies):
    studies = bfa.from_frame(studies) if isinstance(studies, pd.DataFrame) else studies
    return bfa.combine(studies, effect="random", heterogeneity=0.5)


@pytest.mark.parametrize("frame", [PLINK, PLINK.set_index("ID"), PLINK.sort_values("TEST")])
def test_the_column_that_tells_rows_apart_is_named(frame):
    with pytest.warns(bfa.BFFWarning, match=r"frame\[frame\['TEST'\] == 'ADD'\]"):
        table = bfa.from_frame(frame)
    assert sorted(table.labels) == list(PLINK.ID)
    assert len(bfa.from_frame(frame[frame["TEST"] == "ADD"])) == 2


def test_labels_that_repeat_harmlessly():
    alleles = PLINK.assign(TEST="ADD", A1=list("ACGT"))
    for frame in (alleles, PLINK.assign(ID="."), PLINK.set_index(["ID", "TEST"])):
        assert len(bfa.from_frame(frame).notes) == 1


@pytest.mark.parametrize(
    "frame",
    [
        STUDIES.assign(study=[1, 1, 2, 3]),
        STUDIES.assign(study=list("AABC")).rename(columns={"study": "Study or Subgroup"}),
        STUDIES.assign(study=["North", "north ", "East", "West"]),
        STUDIES.assign(study=["North", None, "East", "West"]),
        STUDIES.drop(columns="study").assign(author=list("AABB"), year=[1, 1, 1, 2]),
        STUDIES.drop(columns="study").iloc[[0, 1, 2, 1]].reset_index(drop=True),
        STUDIES.iloc[[0, 1, 2, 1]].set_index("study"),
    ],
)
def test_a_study_that_appears_twice(frame):
    with pytest.warns(bfa.BFFWarning, match="4 rows seem to be from 3"):
        result = pooled(frame)
    assert result.sentence(0.3).startswith("4 results combined")
    with pytest.warns(bfa.BFFWarning, match="4 rows seem to be from 3"):
        bfa.combine(bfa.from_frame(result.to_frame()))


def test_studies_that_only_look_alike():
    first = bfa.from_frame(STUDIES.assign(study=[1, 1, 2, 3]))
    for studies in (
        STUDIES.assign(yi=0.3, vi=0.04),
        STUDIES.assign(study=[1, 2, 1, 2], paper=list("AABB")),
        first[[0, 2, 3]],
        [bfa.from_frame(STUDIES.assign(study=range(4))) for _ in range(2)],
    ):
        assert "studies combined" in pooled(studies).sentence(0.3)


@pytest.mark.parametrize(
    "name", ["Total", "SUM:", "Weighted mean", "D+L Overall", "Overall, DL"]
)
@pytest.mark.parametrize("form", ["foreign", "ours", "series"])
def test_a_total_row_outside_the_studies_range(name, form):
    frame = pd.concat(
        [STUDIES, pd.DataFrame([[name, 1.367, 0.1266]], columns=STUDIES.columns)]
    )
    se = np.sqrt(frame.set_index("study").vi)
    if form == "series":
        studies = bfa.from_estimate(frame.set_index("study").yi, se)
    else:
        ours = frame.assign(estimate=frame.yi, se=se.to_numpy())
        studies = bfa.from_frame(ours if form == "ours" else frame)
    with caveats() as texts:
        pooled(studies)
    assert has(texts, "seems to pool the others")


def test_a_column_of_mixed_measures():
    with pytest.warns(bfa.BFFWarning, match="different scales"):
        pooled(STUDIES.assign(measure=["SMD", "MD", "SMD", "SMD"]))
    assert not pooled(STUDIES.assign(measure=["BDI", "HAM-D", "BDI", "SMD"])).notes[1:]
