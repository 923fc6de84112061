"""Redraw docs/figures, by running the manual's own code there."""

import contextlib
import io
import re
from pathlib import Path

DOCS = Path(__file__).resolve().parent

for page in [DOCS.parent / "README.md", *DOCS.glob("*.md")]:
    blocks = re.findall(r"```python\n(.*?)```", page.read_text(encoding="utf-8"), re.S)
    with contextlib.chdir(DOCS / "figures"), contextlib.redirect_stdout(io.StringIO()):
        exec("\n".join(blocks), {})
