"""Threads, child processes, and the time left."""

import os
import time
from functools import partial

import pytest

from fea.child import Child, ChildFailed, ChildTimedOut
from fea.progress import Countdown
from fea.threads import each_in_threads, thread_count


def test_the_time_left_follows_the_pace_of_the_steps_that_took_time(monkeypatch):
    now = [0.0]
    monkeypatch.setattr("fea.progress.time.perf_counter", lambda: now[0])
    clock = Countdown(12)
    now[0] = 120
    assert clock.after(2) == "; about 10 min left"
    assert clock.after(10, at_once=2) == "; about 30 s left"
    assert clock.after(2, at_once=2) == clock.after(12) == ""


@pytest.mark.parametrize("threads", ["1", "2"])
def test_threads_keep_the_order_and_do_not_run_far_ahead(monkeypatch, threads):
    monkeypatch.setenv("OMP_NUM_THREADS", threads)
    items = iter(range(50))
    squares = each_in_threads(lambda n: n * n, items)
    assert [next(squares) for _ in range(3)] == [0, 1, 4]
    assert next(items) <= 3 + thread_count() <= 3 + int(threads)


def test_a_child_answers_or_says_why_not():
    with Child() as child:
        assert child.call(os.getppid) in (os.getpid(), child._process.pid)
    with Child() as child, pytest.raises(ChildFailed, match="invalid literal"):
        child.call(partial(int, "x"))
    with Child(partial(os._exit, 7)) as child, pytest.raises(ChildFailed, match="status 7"):
        child.call(partial(len, bytes(1_000_000)))
    with Child() as child, pytest.raises(ChildTimedOut):
        child.call(partial(time.sleep, 60), 0.2)
