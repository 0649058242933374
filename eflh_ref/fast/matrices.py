"""The matrices of the Online Newton Step: one for each expert, changed by a term u·vᵀ a round.

The two classes have the same methods. In each, an array U or V has one row for each expert.
"""

from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from .domains import Array

_LEAST_DEFERRED_DIMENSION = 32  # Below this, deferring costs more than it saves.
_MOST_DEFERRED_TERMS = 16


@dataclass(slots=True)
class DenseMatrices:
    """Matrices that take in each term at once. A newborn expert's matrix is `first`."""

    first: Array
    dense: Array

    def plus_outer(self, U: Array, V: Array) -> "DenseMatrices":
        """New matrices, each with its u·vᵀ added."""
        dense = np.einsum("ni,nj->nij", U, V)
        dense += self.dense
        return DenseMatrices(self.first, dense)

    def times(self, V: Array) -> Array:
        """Each matrix times its v."""
        return _products(self.dense, V)

    def of(self, rows: Array) -> Array:
        """The matrices of these experts."""
        return self.dense[rows]

    def restart(self, row: int) -> None:
        """Give this row to a newborn expert. Only matrices fresh from `plus_outer` may do so."""
        self.dense[row] = self.first


@dataclass(slots=True)
class DeferredMatrices:
    """Matrices that keep their latest terms aside, and take in many at once.

    Rewriting a large matrix costs far more than multiplying by it. So each matrix is held as
    dense + leftᵀ·right, and `dense` is shared from round to round. For an expert that `is_newer`
    than `dense`, the diagonal matrix `first` stands in its place.
    """

    first: Array
    dense: Array
    is_newer: Array
    left: Array
    right: Array

    @classmethod
    def with_no_terms(cls, first: Array, dense: Array) -> "DeferredMatrices":
        """The matrices `dense`, with nothing aside."""
        rows, d, _ = dense.shape
        no_terms = np.zeros((rows, 0, d), dense.dtype)
        return cls(first, dense, np.zeros(rows, bool), no_terms, no_terms)

    def plus_outer(self, U: Array, V: Array) -> "DeferredMatrices":
        """New matrices, each with its u·vᵀ added."""
        old = self
        if self.left.shape[1] == _MOST_DEFERRED_TERMS:
            old = self.with_no_terms(self.first, self.of(np.arange(len(U))))
        left = np.concatenate((old.left, U[:, None]), axis=1)
        right = np.concatenate((old.right, V[:, None]), axis=1)
        return DeferredMatrices(old.first, old.dense, old.is_newer.copy(), left, right)

    def times(self, V: Array) -> Array:
        """Each matrix times its v."""
        settled = np.where(
            self.is_newer[:, None], self.first.diagonal() * V, _products(self.dense, V)
        )
        result: Array = settled + _products(self.left.mT, _products(self.right, V))
        return result

    def of(self, rows: Array) -> Array:
        """The matrices of these experts."""
        matrices: Array = self.left[rows].mT @ self.right[rows]
        for matrix, row in zip(matrices, rows):
            matrix += self.first if self.is_newer[row] else self.dense[row]
        return matrices

    def restart(self, row: int) -> None:
        """Give this row to a newborn expert. Only matrices fresh from `plus_outer` may do so."""
        self.is_newer[row] = True
        self.left[row] = 0


Matrices: TypeAlias = DenseMatrices | DeferredMatrices


def repeated(first: Array, rows: int) -> Matrices:
    """The diagonal matrix `first` for each of `rows` experts, in the form that suits its size."""
    dense = np.repeat(first[None], rows, axis=0)
    if len(first) < _LEAST_DEFERRED_DIMENSION:
        return DenseMatrices(first, dense)
    return DeferredMatrices.with_no_terms(first, dense)


def _products(matrices: Array, V: Array) -> Array:
    """Each matrix times its row of V."""
    products: Array = (matrices @ V[:, :, None])[:, :, 0]
    return products
