"""Rule 9 for the other libraries, quickly."""

import pytest
from support.calibration import check_quickly
from support.ecosystem import library
from support.null_rows import ECOSYSTEM


@pytest.mark.slow
@pytest.mark.parametrize("row", ECOSYSTEM, ids=lambda row: row.name)
def test_no_effect(row):
    library(row.library)
    check_quickly(row)
