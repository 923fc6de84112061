import ast
import re

import numpy as np
import pytest
from pytest import approx
from scipy import stats
from statsmodels.stats.weightstats import DescrStatsW
from support import ROOT

import bff_adapters as bfa
from bff_adapters._adapters.registry import Role, find, reads, supported
from bff_adapters._adapters.regression.blocks import Block, Blocks
from bff_adapters._adapters.regression.design import DesignMatrix
from bff_adapters._adapters.regression.model import Method, Model, NullFit


class Line:
    """Least squares by a library that the package has never heard of."""

    def __init__(self, y, *columns):
        self.y, self.x = y, np.column_stack([np.ones(len(y)), *columns])
        self.beta, (self.ssr,), *_ = np.linalg.lstsq(self.x, y, rcond=None)


class LineFit(Model):
    kind = "Line"
    use_t = True
    comparison = Method.F

    def __init__(self, line, argument):
        self.line = line

    params = property(lambda self: self.line.beta)
    response = property(lambda self: self.line.y)
    n = property(lambda self: float(len(self.response)))
    df_resid = property(lambda self: self.n - self.params.size)
    blocks = property(lambda self: Blocks([Block(0, DesignMatrix(self.line.x))]))
    column_names = property(lambda self: ["one", "a", "b"][: self.params.size])
    deviance = property(lambda self: self.line.ssr)
    scale = property(lambda self: self.deviance / self.df_resid)

    def null_fit(self):
        return NullFit(self.response.var() * self.n)

    @property
    def covariance(self):
        return self.scale * np.linalg.inv(self.line.x.T @ self.line.x)

    @property
    def reported(self):
        t = self.params / np.sqrt(np.diag(self.covariance))
        return t, 2 * stats.t.sf(abs(t), self.df_resid)


reads(Role.FIT, f"{Line.__module__}.Line")(LineFit)


def test_any_library_can_implement_the_model_interface():
    import statsmodels.api as sm

    y, a, b = np.random.default_rng(0).normal(size=(3, 40))
    ours, theirs = Line(y, a, b), sm.OLS(y, Line(y, a, b).x).fit()
    assert bfa.bff(ours).statistic == approx(theirs.fvalue)
    assert bfa.coefficients(ours).statistic == approx(theirs.tvalues)
    assert bfa.terms(ours).statistic == approx(theirs.tvalues[1:] ** 2)
    assert bfa.bff(Line(y, a), ours).statistic == approx(theirs.tvalues[2] ** 2)
    stated = bfa.bff(ours, hypothesis="a + b = 1")
    assert stated.statistic == approx(theirs.f_test("x1 + x2 = 1").fvalue)


def test_shared_regression_code_names_no_model():
    models = "|".join(name.rpartition(".")[2] for name in supported(Role.MODEL))
    for path in (ROOT / "bff_adapters/_adapters/regression").glob("*.py"):
        code = ast.unparse(ast.parse(path.read_text(encoding="utf-8")))
        assert not re.search(rf"\b({models})\b|import statsmodels|\.results\b", code), path


def test_a_function_is_not_taken_for_its_namesake():
    assert find(Role.CALL, stats.kruskal) is not None
    assert find(Role.CALL, stats.mstats.kruskal) is None


def test_subclasses_are_not_read_as_their_parents():
    class Sample(DescrStatsW):
        pass

    class Output(type(stats.f_oneway([1, 2], [3, 5]))):
        pass

    with pytest.raises(bfa.UnsupportedSourceError, match="does not know"):
        bfa.run_test(Sample([1.0, 2.0, 4.0]).ttest_mean)
    with pytest.raises(bfa.UnsupportedSourceError, match="class Output"):
        bfa.bff(Output(1.0, 0.4), group_sizes=(2, 2))
