"""The manual, the examples and the package's own structure."""

import ast
import doctest
import importlib
import pkgutil
import re
import runpy
import subprocess
import sys

import pytest
from support import ROOT

import bff_adapters as bfa

# The manual gets no exception from the rule that warnings are errors.
pytestmark = pytest.mark.filterwarnings("error::bff_adapters.BFFWarning")

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
MODULES = ["bff_adapters"]
MODULES += [module.name for module in pkgutil.walk_packages(bfa.__path__, "bff_adapters.")]

# What each layer may import, besides itself and the shared modules.
LAYERS = {
    "_record": set(),
    "_maths": set(),
    "_adapters": {"_record"},
    "_scales": {"_record", "_maths"},
    "_effects": {"_record", "_maths", "_scales"},
}
LAYERS["_curves"] = LAYERS["_effects"] | {"_effects"}
LAYERS["_planning"] = LAYERS["_curves"] | {"_curves"}
LAYERS["_reporting"] = LAYERS["_planning"] | {"_planning"}
LAYERS["_storage"] = LAYERS["_reporting"] | {"_reporting", "_adapters"}
LAYERS["_results"] = LAYERS["_reporting"] | {"_reporting", "_storage"}
LAYERS["_api"] = set(LAYERS)


def test_docstring_examples():
    results = [
        doctest.testmod(
            importlib.import_module(name), optionflags=doctest.NORMALIZE_WHITESPACE
        )
        for name in MODULES
    ]
    assert sum(result.failed for result in results) == 0
    assert all(">>>" in getattr(bfa, name).__doc__ for name in bfa.__all__)


@pytest.mark.slow
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_pages(page, tmp_path, monkeypatch, capsys):
    """Python blocks run in order, print the text blocks and draw the figures."""
    monkeypatch.chdir(tmp_path)
    text, names = page.read_text(encoding="utf-8"), {}
    blocks = re.findall(r"```python\n(.*?)```(?:\s*```text\n(.*?)```)?", text, re.S)
    for code, shown in blocks:
        exec(code, names)
        printed = "".join(
            line.rstrip() + "\n" for line in capsys.readouterr().out.splitlines()
        )
        checker = doctest.OutputChecker()
        assert not shown or checker.check_output(shown, printed, doctest.ELLIPSIS), printed
    for target in re.findall(r"\]\((?!http)([^)#]+)", text):
        assert (page.parent / target).exists()
    figures = set(re.findall(r"figures/([^)]+\.png)\)", text))
    assert figures == {path.name for path in tmp_path.glob("*.png")}


@pytest.mark.slow
@pytest.mark.parametrize(
    "script", sorted((ROOT / "examples").glob("*.py")), ids=lambda p: p.name
)
def test_examples(script, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    runpy.run_path(str(script), run_name="__main__")
    assert "BF10" in capsys.readouterr().out
    assert list(tmp_path.glob("figures/*.png"))


def test_import_is_light():
    code = (
        "import sys, bff_adapters as b; str(b.from_t(2, n=9).summary());"
        "print({'pandas', 'matplotlib', 'statsmodels'} & set(sys.modules))"
    )
    assert (
        subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
    )


def test_imports_point_one_way():
    package = ROOT / "bff_adapters"
    for path in package.glob("*/**/*.py"):
        parts = path.relative_to(package).parts
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level == len(parts):
                target = (node.module or node.names[0].name).split(".")[0]
                assert target not in LAYERS or target in LAYERS[parts[0]], path


def test_public_names():
    def public(owner):
        return {name for name in dir(owner) if not name.startswith("_")}

    assert public(bfa) == set(bfa.__all__)
    curve = {"log_bf", "bf", "tau2", "peak_omega", "peak_log_bf", "peak_bf", "notes"}
    curve |= {"breakeven_omega", "omega_intervals", "curve", "to_frame", "summary"}
    curve |= {"plot", "posterior", "prior", "effect_size", "with_options"}
    curve |= {"bf01", "probability", "observed_effect", "confidence_interval"}
    test = {"family", "statistic", "df", "df_denom", "n", "group_sizes", "alternative"}
    test |= {"pvalue", "estimate", "se", "observed_omega"}
    assert public(bfa.BFFResult) == curve | test | {"sentence", "compare_priors"}
    assert public(bfa.BFFTable) == curve | test | {"labels", "top", "forest", "volcano"}
    assert public(bfa.CombinedBFF) == curve | {
        "studies",
        "between_study_sd",
        "sentence",
        "compare_priors",
        "forest",
    }
    page = (ROOT / "docs/api.md").read_text(encoding="utf-8")
    listed = re.findall(
        r"^   (\w+)$", (ROOT / "docs/reference.md").read_text("utf-8"), re.M
    )
    assert sorted(listed) == sorted(bfa.__all__)
    assert [name for name in (*bfa.__all__, *curve, *test) if f"`{name}" not in page] == []


def test_warnings_point_at_the_caller():
    with pytest.warns(bfa.BFFWarning) as caught:
        bfa.from_z([float("nan")], n=9)
    assert caught[0].filename == __file__


def test_cautions_are_short_enough_for_a_sentence():
    sources = (ROOT / "bff_adapters").rglob("*.py")
    text = "".join(path.read_text(encoding="utf-8") for path in sources)
    cautions = re.findall(r'caution="([^"]+)"', text)
    assert "few clusters" in cautions
    assert [c for c in cautions if not 2 <= len(c.split()) <= 6 or c.endswith(".")] == []
