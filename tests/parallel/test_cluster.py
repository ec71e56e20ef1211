"""Real Dask processes, all on loopback."""

import json
import os
import socket
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager
from pathlib import Path

import pytest
from cheap_designs import (
    FATAL,
    deadly_strips,
    design_study,
    drawing_seen,
    drawn_bucket,
    standing_in,
    strips,
)
from running import ROOT, read_json

from fea.errors import InputError, UntrustworthyResult
from fea.jobs.sweep.recipe import sweep_study
from fea.output.store import results_folder
from fea.parallel.workers import Workers
from fea.study.study import load_study
from fea.versions import software_fingerprint

cluster = pytest.importorskip("fea.parallel.cluster")
distributed = pytest.importorskip("distributed")

LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


@contextmanager
def dask(folder, *arguments, **environment):
    folder.mkdir()
    path = os.pathsep.join(map(str, (ROOT, ROOT / "tests")))
    environment = os.environ | {"PYTHONPATH": path, "TMPDIR": str(folder)} | environment
    command = [sys.executable, "-m", "dask", *arguments, *LOOPBACK]
    with subprocess.Popen(
        command, cwd=folder, env=environment, stderr=subprocess.DEVNULL
    ) as process:
        try:
            yield process
        finally:
            process.kill()


@contextmanager
def two_workers(root):
    """Each process has a folder of its own, and nothing restarts a worker that dies."""
    with ExitStack() as stack:
        card = root / "scheduler" / "card.json"
        arguments = "scheduler", "--port", "0", "--scheduler-file", card
        processes = [stack.enter_context(dask(card.parent, *arguments))]
        while not (card.exists() and card.read_text().endswith("}")):
            assert processes[0].poll() is None
            time.sleep(0.1)
        address = json.loads(card.read_text())["address"]
        for name in ("one", "two"):
            worker = dask(
                root / name, "worker", address, "--no-nanny", KILL_ONCE=str(root / "died")
            )
            processes.append(stack.enter_context(worker))
        with distributed.Client(address, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=120)
        software_fingerprint.cache_clear()  # in case the source has been edited since
        yield address, processes


def sweep(out, vary, workers, evaluation, settings=None):
    study = design_study(settings)
    pool = standing_in(evaluation, workers)
    return sweep_study(study, results_folder(study, out), vary, pool).data()["designs"]


def test_a_cluster_that_shares_no_folder_with_the_client(tmp_path, monkeypatch, coarse_run):
    out, widths = tmp_path / "client", {"bucket.width": [600, 700, 800, 900]}
    with two_workers(tmp_path) as (address, (scheduler, *workers)), Workers(None, address) as pool:
        rows = sweep(out, widths, pool, strips)
        assert {row.pop("elements") for row in rows} == {worker.pid for worker in workers}
        alone = sweep(tmp_path / "alone", widths, None, strips)
        assert rows == [{key: row[key] for key in rows[0]} for row in alone]

        # A real design. Its files are named from a folder that the workers are not in.
        monkeypatch.chdir(ROOT / "cases")
        study, pool.stand_in = load_study("hard-clay.toml", {"mesh": "coarse"}), None
        result = sweep_study(study, results_folder(study, out), {"impact_factor": [1]}, pool).data()
        plain = read_json(coarse_run, "summary.json")["safety_factor"]
        assert result["designs"][0]["safety_factor"] == pytest.approx(plain, rel=1e-6)

        vary = {"bucket.steel": ["S355", "S690QL"]}
        for row in sweep(out, vary, pool, drawing_seen, drawn_bucket(tmp_path)):
            assert Path(row["place"]).relative_to(tmp_path).parts[0] in ("one", "two")
            assert row["governing_case"] == "ISO-10303-21;"

        with monkeypatch.context() as patch, Workers(None, address) as other:
            patch.setattr(cluster, "software_fingerprint", lambda: "another version")
            with pytest.raises(InputError, match="Install the same versions"):
                sweep(out, {"bucket.width": [650]}, other, strips)

        rows = sweep(out, {"bucket.width": [FATAL, 620, 630, 640]}, pool, deadly_strips)
        assert [row["error"] for row in rows] == [None] * 4
        (survivor,) = (worker for worker in workers if worker.poll() is None)
        assert rows[0]["elements"] == survivor.pid

        survivor.kill()
        monkeypatch.setattr(cluster, "PATIENCE_SECONDS", 0.2)
        with pytest.raises(UntrustworthyResult, match=r"no worker .* Finished designs are kept"):
            sweep(out, {"bucket.width": [660]}, pool, strips)
        scheduler.kill()
        scheduler.wait()
        with pytest.raises(UntrustworthyResult, match="scheduler is gone"):
            sweep(out, {"bucket.width": [660]}, pool, strips)


def test_a_design_that_kills_every_local_worker_loses_no_other(tmp_path):
    with Workers(2) as pool:
        rows = sweep(tmp_path, {"bucket.width": [600, FATAL, 700, 800]}, pool, deadly_strips)
    assert [row["verdict"] for row in rows] == ["fail", "error", "fail", "fail"]
    assert "died twice" in rows[1]["error"]
    assert os.getpid() not in {row["elements"] for row in rows}


@pytest.mark.parametrize("address", ["tcp://127.0.0.1:{port}", "127.0.0.1:port", ""])
def test_an_unreachable_scheduler_gives_one_message(tmp_path, monkeypatch, capfd, address):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.3)
    with socket.socket() as closed:  # bound, so that it is nobody else's, but not listening
        closed.bind(("127.0.0.1", 0))
        pool = Workers(None, address.format(port=closed.getsockname()[1]))
        with pool, pytest.raises(InputError, match="no Dask scheduler answers"):
            sweep(tmp_path, {"bucket.width": [600]}, pool, strips)
    assert capfd.readouterr().err == ""
