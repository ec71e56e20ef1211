"""What happens when memory runs short, on meshes small enough to pretend with."""

import os
import subprocess
import sys
from itertools import chain

import numpy as np
import pytest
from blocks import STEEL, bar, clevis
from scipy import sparse

from fea import container
from fea.errors import InputError, UntrustworthyResult
from fea.jobs.verify.grids import grid
from fea.solver.body import ElasticBody
from fea.solver.equations import iterative, matrix, memory, pardiso
from fea.solver.equations.backends import Backend
from fea.solver.equations.cholmod import Cholmod
from fea.solver.stiffness import assemble
from fea.solver.supports import Loading, solve_supported


@pytest.fixture(autouse=True)
def no_overrides(monkeypatch):
    monkeypatch.delenv("BUCKET_FEA_SOLVER", raising=False)
    monkeypatch.delenv("BUCKET_FEA_MEMORY_GB", raising=False)


def pulled_clevis(**options):
    mesh, pin, end = clevis()
    loading = Loading(None, ((pin, np.array([-9e3, 2e3, 1e3, 0, 0, 0])),), ((end, (*range(6),)),))
    with ElasticBody(mesh, [STEEL], **options) as body:
        return solve_supported(body, [loading])[0], body.backend


def assert_same_as_direct(result):
    direct, _ = pulled_clevis(backend="cholmod")
    np.testing.assert_allclose(result.displacement, direct.displacement, atol=1e-7)
    np.testing.assert_allclose(result.reactions, direct.reactions, atol=0.1)


@pytest.mark.parametrize("mkl", [True, False])
def test_iteration_gives_the_direct_answer_on_a_floating_body(monkeypatch, mkl):
    if not mkl:
        monkeypatch.setattr(pardiso, "mkl", lambda: None)
    result, backend = pulled_clevis(backend="iterative")
    assert backend.startswith("iterative")
    assert_same_as_direct(result)


def iterations(ticks):
    mesh = grid(ticks)
    held = np.repeat(mesh.points[:, :1] == 0, 3, axis=1)
    solver = iterative.TwoLevel(assemble(mesh, [STEEL]), held, mesh, Cholmod)
    solver.solve((~held * 1.0).reshape(1, -1))
    return solver.iterations[0]


def test_neither_refinement_nor_a_layer_of_slivers_slows_iteration(monkeypatch):
    coarse, fine = (iterations([np.arange(k * n + 1.0) for k in (12, 2, 1)]) for n in (1, 3))
    assert fine <= coarse + 3 < 40
    slivers = [np.sort(np.r_[:37.0, 18.001]), np.arange(7.0), np.arange(4.0)]
    assert iterations(slivers) < 2 * fine
    monkeypatch.setattr("fea.solver.equations.coarse._FLAT", np.inf)  # a purely linear coarse level
    assert iterations(slivers) > 5 * fine


def test_a_coarse_level_that_single_precision_cannot_factorise_gets_double():
    def exacting(upper):
        if upper.dtype == np.float32:
            raise np.linalg.LinAlgError
        return Cholmod(upper)

    mesh = bar(counts=(6, 2, 2))
    held, stiffness = np.repeat(mesh.points[:, :1] == 0, 3, axis=1), assemble(mesh, [STEEL])
    load = (~held * 1.0).ravel()
    (moved,) = iterative.TwoLevel(stiffness, held, mesh, exacting).solve(load[None])
    np.testing.assert_allclose((stiffness @ moved) * load, load, atol=1e-5)


def test_iteration_that_stalls_gives_no_result(monkeypatch):
    monkeypatch.setattr(iterative, "_MOST_ITERATIONS", 2)
    with pytest.raises(UntrustworthyResult, match="did not converge"):
        pulled_clevis(backend="iterative")


def test_the_memory_estimate_chooses_the_solver():
    assert "iterative" not in Backend("auto", 60_000, True, 16e9).label
    assert "iterative" in Backend("auto", 1_100_000, True, 16e9).label
    for name, elements in (("auto", 20_000_000), ("cholmod", 1_100_000)):
        with pytest.raises(UntrustworthyResult, match=r"16\.0 GB is available"):
            Backend(name, elements, True, 16e9)


@pytest.mark.parametrize(("last", "most"), [(False, 2), (True, 1)])
def test_the_last_solve_holds_one_large_factor_at_a_time(monkeypatch, last, most):
    mesh, held, factorise = bar(), [], Backend.factorise
    fixed = np.repeat(mesh.points[:, :1] == 0, 3, axis=1)
    forces = np.random.default_rng(0).normal(size=(1, *mesh.points.shape))
    with ElasticBody(mesh, [STEEL], fixed, symmetry=False) as whole:
        expected = whole.solve(forces).displacement

    def counting(*arguments):
        held.append(len(body._factors) + 1)
        return factorise(*arguments)

    monkeypatch.setattr(Backend, "is_large", True)
    monkeypatch.setattr(Backend, "factorise", counting)
    with ElasticBody(mesh, [STEEL], fixed) as body:
        found = body.solve(forces, last=last).displacement
    assert (len(held), max(held)) == (2, most)
    assert found == pytest.approx(expected, abs=1e-7 * abs(expected).max())


def test_a_second_factor_that_does_not_fit_is_replaced_by_iteration(monkeypatch):
    used = iter([0] if pardiso.mkl() else [])  # PARDISO asks for the room of its first factor
    used = chain(used, [1e9 - 1])  # and then there is none for the second
    monkeypatch.setattr(memory, "used_bytes", lambda: next(used, 0))
    monkeypatch.setattr("fea.solver.supports.available_bytes", lambda: 1e9)
    result, backend = pulled_clevis(memory_limit=1e9)
    assert backend.startswith(("PARDISO and iterative", "CHOLMOD and iterative"))
    assert_same_as_direct(result)


@pytest.mark.skipif(pardiso.mkl() is None, reason="Intel MKL is not installed")
def test_pardiso_stops_before_a_factor_that_would_not_fit():
    upper = sparse.bsr_array(np.eye(600), blocksize=(3, 3))
    with pytest.raises(MemoryError):
        pardiso.Ordering(upper).factorise(upper, room=100)


def test_the_product_in_threads_is_the_product_and_copies_no_blocks(monkeypatch):
    monkeypatch.setattr(matrix, "_BLOCKS_PER_THREAD", 100)
    stiffness = assemble(bar(counts=(4, 2, 2)), [STEEL])
    columns = np.random.default_rng(0).normal(size=(stiffness.shape[0], 2))
    np.testing.assert_array_equal(matrix.Product(stiffness)(columns), stiffness @ columns)
    assert all(np.shares_memory(each.data, stiffness.data) for each in matrix.strips(stiffness, 4))


@pytest.mark.parametrize(
    ("membership", "file"),
    [("0::/jobs/7", "jobs/memory.max"), ("4:memory:/jobs/7", "memory/memory.limit_in_bytes")],
)
def test_a_containers_limit_counts(monkeypatch, tmp_path, membership, file):
    (tmp_path / file).parent.mkdir()
    (tmp_path / file).write_text("123456\n")
    (tmp_path / "memory.max").write_text("max\n")
    (tmp_path / "own").write_text(f"1:cpu:/\n{membership}\n")
    monkeypatch.setattr(container, "_GROUPS", tmp_path)
    monkeypatch.setattr(container, "_OWN_GROUPS", tmp_path / "own")
    assert memory.available_bytes() == 123456


def test_the_environment_overrides_the_memory_limit(monkeypatch):
    monkeypatch.setenv("BUCKET_FEA_MEMORY_GB", "2.5")
    assert memory.available_bytes() == 2.5e9
    for bad in ("lots", "0", "nan"):
        monkeypatch.setenv("BUCKET_FEA_MEMORY_GB", bad)
        with pytest.raises(InputError, match="BUCKET_FEA_MEMORY_GB"):
            memory.available_bytes()


@pytest.mark.skipif(pardiso.mkl() is None, reason="needs MKL")
def test_pardiso_solves_with_64_bit_integers_and_keeps_to_a_quota():
    """MKL reads its variables once, so this needs a process of its own."""
    code = """
import numpy as np
from scipy import sparse
from fea.solver.equations import pardiso
pardiso.core_quota = lambda: 0.5
matrix = np.eye(6) + 1
upper = sparse.bsr_array(np.triu(matrix), blocksize=(3, 3))
upper.sort_indices()
factor = pardiso.Ordering(upper).factorise(upper, 1e9)
assert np.allclose(factor.solve(np.full((1, 6), 7.0)), 1)
assert pardiso.mkl().MKL_Get_Max_Threads() == 1
"""
    variables = {"MKL_INTERFACE_LAYER": "ILP64", "MKL_NUM_THREADS": "2"}
    subprocess.run([sys.executable, "-c", code], env=os.environ | variables, check=True, timeout=99)
