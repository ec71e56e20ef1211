"""The multifrontal factorisation, against SuperLU."""

from itertools import chain

import numpy as np
import pytest
from blocks import STEEL
from scipy.sparse.linalg import spsolve

from fea.jobs.verify.grids import grid
from fea.solver.equations import frontal, ordering, pardiso
from fea.solver.equations.fronts import Fronts
from fea.solver.stiffness import assemble


@pytest.fixture(scope="module")
def plate():
    """Clamped at one end, and held in two ways along one edge."""
    mesh = grid([np.arange(count + 1.0) for count in (9, 1, 9)])
    clamped, edge = mesh.points[:, :1] == 0, mesh.points[:, 2:] == 0
    helds = [clamped | (edge & np.array(way, dtype=bool)) for way in ((0, 0, 1), (1, 1, 0))]
    return mesh, assemble(mesh, [STEEL]), helds


def loads_on(matrix):
    return np.random.default_rng(0).normal(size=(3, matrix.shape[0]))


@pytest.mark.parametrize("per_front", [0, 1e6, 1e12])  # from hundreds of fronts to one
@pytest.mark.parametrize("mkl", [True, False])
def test_each_way_of_holding_gets_its_own_answer(monkeypatch, plate, per_front, mkl):
    mesh, matrix, helds = plate
    monkeypatch.setattr(ordering, "_PER_FRONT", per_front)
    if not mkl:
        monkeypatch.setattr(pardiso, "mkl", lambda: None)
    loads, factors = loads_on(matrix), frontal.factorise(Fronts(mesh), matrix, helds, np.inf)
    for factor, held in zip(factors, helds, strict=True):
        free, expected = ~held.ravel(), np.zeros(loads.shape)
        expected[:, free] = spsolve(matrix.tocsc()[free][:, free], loads[:, free].T).T
        np.testing.assert_allclose(factor.solve(loads), expected, atol=1e-9 * abs(expected).max())


def test_a_second_way_of_holding_shares_room_with_the_first(plate):
    mesh, matrix, helds = plate
    plan = Fronts(mesh)
    one = 8 * sum(np.prod(front.shape) for front in plan.fronts)
    with pytest.raises(MemoryError):
        frontal.factorise(plan, matrix, helds, one)
    assert len(frontal.factorise(plan, matrix, helds, 1.9 * one)) == 2


def test_every_front_comes_once_and_after_its_children(monkeypatch, plate):
    monkeypatch.setattr(ordering, "_PER_FRONT", 0)
    plan, done = Fronts(plate[0]), []
    for stage in plan.stages:
        for run in stage:
            for index in run:
                before = {*done, *range(run.start, index)}
                assert {child.front for child in plan.fronts[index].children} <= before
        done += chain.from_iterable(stage)
    assert sorted(done) == list(range(len(plan.fronts)))
    assert len(plan.stages[0]) > 4


def test_the_answer_does_not_depend_on_the_threads(monkeypatch, plate):
    mesh, matrix, helds = plate
    answers = []
    for count in 1, 3:
        monkeypatch.setattr("fea.threads.thread_count", lambda count=count: count)
        factor = frontal.factorise(Fronts(mesh), matrix, helds, np.inf)[1]
        answers.append(factor.solve(loads_on(matrix)))
    np.testing.assert_array_equal(*answers)
