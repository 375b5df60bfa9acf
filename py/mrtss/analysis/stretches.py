"""Sums over the cells, a few days at a time, so that memory stays bounded and the work stays in the cache.

A regressor is a factor times a basis. So the factors' products are summed first, over the arms and over any times that
share the basis, and only those *tables* meet the basis. In subscripts, g and h are factors, k is a term, l a level or
a kind of person, a an arm, d a day and c a column.
"""

from collections.abc import Iterator

import numpy as np

from ..base.timeline import Floats
from .cells import Cells, flat
from .plan import Analysis

_NUMBERS_PER_STRETCH = 2**16


class Stretch(Cells):
    """Cells with their `slope` m and `variance` v, and the `information` Σ ρₖ m fg fh that each time gives."""

    def __init__(self, analysis: Analysis, days: slice, columns: int) -> None:
        super().__init__(analysis, days, columns)
        self.slope, self.variance = analysis.moments(self)
        self.basis = analysis.effect_basis(days)
        self.weighted_factors = self.factors * self.probability
        self.information = over_arms(self.weighted_factors, self.factors) * self.slope

    def table(self, values: Floats) -> Floats:
        """What one participant is expected to gather of (…, level, day, column), as (…, day, the basis's column)."""
        if self.basis.shape[-1] > 1:
            table: Floats = np.einsum("...ldc,ldc->...dc", values, self.presence[:, 0])
        else:
            table = np.einsum("...ldc,ldc->...d", values, self.presence[:, 0])[..., None]
        return table

    def products(self, tables: Floats) -> Floats:
        """Σ z zᵀ as (…, term, term), from tables of the factors' products as (…, g, h, day, column)."""
        basis, analysis = flat(self.basis), self.analysis
        weighted = tables.reshape(*tables.shape[:-2], -1).take(analysis.factor_of_term, axis=-2)
        weighted *= basis
        return np.concatenate([weighted[..., g, :, :] @ basis[span].T for g, span in enumerate(analysis.spans)], -1)

    def forms(self, metrics: Floats) -> Floats:
        """T with zᵀ A z = fᵀ T f, for each A of `metrics`, as (metric, g, h, day, the basis's column)."""
        basis, spans = flat(self.basis), self.analysis.spans
        forms = np.empty((len(metrics), len(spans), len(spans), basis.shape[1]))
        for h, columns in enumerate(spans):
            products = (metrics[:, :, columns] @ basis[columns]) * basis
            for g, rows in enumerate(spans):
                products[:, rows].sum(axis=1, out=forms[:, g, h])
        return forms.reshape(*forms.shape[:3], *self.basis.shape[1:])

    def by_kind_of_person(self, values: Floats) -> Floats:
        """Takes (…, level, day, column). A moderator that varies within people is averaged out, leaving one level."""
        if self.analysis.is_between_people or not self.analysis.levels:
            return values
        averaged: Floats = (values * self.shares[:, 0]).sum(axis=-3, keepdims=True)
        return averaged

    def running_totals(self, values: Floats, basis: Floats, before: Floats | None) -> Floats:
        """Σ τ · values · basis up to the end of each day, as (…, kind of person, day).

        `values` are (…, level, day, column), and `before` is the previous stretch's result.
        """
        seen = self.by_kind_of_person(values) * (self.observed * self.times_per_column)
        totals: Floats = np.einsum("...dc,...dc->...d", seen, basis[..., None, :, :]).cumsum(axis=-1)
        return totals if before is None else totals + before[..., -1:]


class Stretches:
    """All of an analysis's cells, to go through any number of times. Most studies are one stretch, which is kept."""

    def __init__(self, analysis: Analysis) -> None:
        self.analysis = analysis
        self._whole: Stretch | None = None

    def each(self, numbers_per_day: int = 0) -> Iterator[Stretch]:
        """`numbers_per_day` is the size of any larger array that the caller will make."""
        analysis = self.analysis
        days, columns = analysis.timeline.days, analysis.columns(with_controls=False)
        per_column = len(analysis.spans) * len(analysis.shares) * (len(analysis.treatments) + 1)
        per_basis = len(analysis.spans) * analysis.effect_terms * analysis.treatments[0].basis.position.shape[1]
        step = max(1, _NUMBERS_PER_STRETCH // max(numbers_per_day, per_column * columns, per_basis))
        if step < days:
            return (Stretch(analysis, slice(first, first + step), columns) for first in range(0, days, step))
        self._whole = self._whole or Stretch(analysis, slice(None), columns)
        return iter([self._whole])


def over_arms(first: Floats, second: Floats) -> Floats:
    """The sum over the arms of each product of one of `first` and one of `second`, as (g, h, level, day, column)."""
    summed: Floats = np.einsum("gladc,hladc->ghldc", first, second)
    return summed
