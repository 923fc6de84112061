"""Keyword arguments, stated once for all the overloads of an entry point."""

from typing import Generic, Required, TypeAlias, TypedDict, TypeVar

from .._maths.priors import Prior
from .._types import (
    Alternative,
    Alternatives,
    EffectSize,
    Errors,
    Groups,
    GroupSizes,
    Numbers,
    Scalar,
)

# Scalar for one test and Numbers for many; likewise Alternative and Alternatives.
N = TypeVar("N", bound=Numbers)
A = TypeVar("A", bound=Alternatives)


class CurveOptions(TypedDict, total=False):
    """The options of every call that builds a curve."""

    prior: Prior
    effect_size: EffectSize


class ZOptions(CurveOptions, Generic[N, A], total=False):
    n: N | None
    group_sizes: Groups[N] | None
    alternative: A


class TOptions(ZOptions[N, A], total=False):
    df: N | None


class Chi2Options(CurveOptions, Generic[N]):
    df: N
    n: N


class FOptions(Chi2Options[N]):
    df_denom: N


class ROptions(CurveOptions, Generic[N, A], total=False):
    n: Required[N]
    df: N | None
    alternative: A


class ReportOptions(CurveOptions, Generic[N, A], total=False):
    n: N | None
    group_sizes: Groups[N] | None
    alternative: A | None
    errors: Errors


class EstimateOptions(TOptions[N, A], total=False):
    ci: Groups[N] | None
    confidence_level: N
    null: N | None


class SourceOptions(CurveOptions, total=False):
    n: Numbers | None
    group_sizes: GroupSizes | None
    df: Numbers | None
    df_denom: Numbers | None
    alternative: Alternative | None


OneZ: TypeAlias = ZOptions[Scalar, Alternative]
ManyZ: TypeAlias = ZOptions[Numbers, Alternatives]
OneT: TypeAlias = TOptions[Scalar, Alternative]
ManyT: TypeAlias = TOptions[Numbers, Alternatives]
OneChi2: TypeAlias = Chi2Options[Scalar]
ManyChi2: TypeAlias = Chi2Options[Numbers]
OneF: TypeAlias = FOptions[Scalar]
ManyF: TypeAlias = FOptions[Numbers]
OneR: TypeAlias = ROptions[Scalar, Alternative]
ManyR: TypeAlias = ROptions[Numbers, Alternatives]
OneReport: TypeAlias = ReportOptions[Scalar, Alternative]
ManyReports: TypeAlias = ReportOptions[Numbers, Alternatives]
OneEstimate: TypeAlias = EstimateOptions[Scalar, Alternative]
ManyEstimates: TypeAlias = EstimateOptions[Numbers, Alternatives]
