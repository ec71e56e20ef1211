"""Sparse Cholesky by CHOLMOD, from the cvxopt wheel, on any processor."""

import numpy as np
from cvxopt import amd, cholmod, matrix, spmatrix
from scipy import sparse

from fea.arrays import Floats, Ints


def minimum_degree(graph: sparse.csr_array) -> Ints:
    """An order of elimination for a graph, given as an upper triangle."""
    columns, rows = (matrix(index.astype(np.int64)) for index in graph.nonzero())
    return np.ravel(amd.order(spmatrix(1.0, rows, columns, graph.shape)))


class Cholmod:
    def __init__(self, upper: sparse.bsr_array) -> None:
        entries = sparse.triu(upper.tocsr())
        rows, columns = (matrix(index.astype(np.int64)) for index in (entries.col, entries.row))
        lower = spmatrix(matrix(entries.data.astype(float)), rows, columns, upper.shape)
        del entries, rows, columns
        self._factor = cholmod.symbolic(lower)
        try:
            cholmod.numeric(lower, self._factor)
        except ArithmeticError as error:
            raise np.linalg.LinAlgError from error

    def solve(self, loads: Floats) -> Floats:
        columns = matrix(np.asfortranarray(loads.T))
        cholmod.solve(self._factor, columns)
        return np.ascontiguousarray(np.asarray(columns).T)

    def close(self) -> None:
        self._factor = None
