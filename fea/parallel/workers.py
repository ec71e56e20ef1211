"""Where designs are evaluated: in this process, in local worker processes, or on a cluster."""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from importlib.util import find_spec
from typing import TYPE_CHECKING

from fea.analysis.meshes import needed_bytes
from fea.analysis.one_pass import Analysis
from fea.bucket.mesh.sizing import element_size
from fea.errors import InputError, UntrustworthyResult
from fea.parallel.outcome import Evaluation, Outcome
from fea.parallel.tasks import Task, Work
from fea.progress import Progress, silent
from fea.solver.equations.memory import available_bytes, used_bytes
from fea.study.study import Study

if TYPE_CHECKING:
    from fea.parallel.cluster import Cluster


# Over the least that a mesh needs: room to factorise it, and for designs with thinner plates.
_HEADROOM = 3
_INSTALL = "Install it with: pip install distributed"


class Workers(ExitStack):
    """Runs tasks. Use it in a `with`: nothing is started until there is work to share."""

    stand_in: Evaluation | None = None  # for every evaluation, to try a search without solving

    def __init__(
        self, count: int | None = 1, scheduler: str | None = None, progress: Progress = silent
    ) -> None:
        """Prepare `count` workers, or with none as many as cores and memory allow."""
        super().__init__()
        if scheduler is not None and count is not None and count != 1:
            raise InputError("give --workers or --scheduler, not both: a cluster has its own.")
        if count is not None and count < 1:
            raise InputError(f"--workers: {count} cannot be used. Give 1 or more.")
        if find_spec("distributed") is None:
            if scheduler is not None:
                raise InputError(f"--scheduler needs Dask. {_INSTALL}")
            if count != 1:
                progress(f"without Dask, designs run one after another. {_INSTALL}")
            count = 1
        self._count, self._scheduler, self._progress = count, scheduler, progress
        self._cluster: Cluster | None = None

    def run(
        self, work: Work, tasks: Sequence[Task], like: Sequence[Study]
    ) -> Iterator[tuple[int, Outcome]]:
        """Yield each design's number and outcome, as they come. Workers are sized for `like`."""
        if tasks and self._cluster is None:
            self._cluster = self._start(len(tasks), like)
        # One task alone is done sooner here, on all the cores.
        if self._cluster is not None and (self._scheduler or len(tasks) > 1):
            yield from self._cluster.run(work, tasks)
            return
        for task in tasks:
            yield from zip(task, work(list(task.values())), strict=True)

    def _start(self, tasks: int, like: Sequence[Study]) -> "Cluster | None":
        if self._scheduler is None and (self._count == 1 or tasks == 1):
            return None
        from fea.parallel import cluster

        if self._scheduler is not None:
            return self.enter_context(cluster.remote(self._scheduler, self._progress))
        free = available_bytes() - used_bytes()
        self._count = self._count or affordable(cluster.CORES, free, _bytes_each(like))
        if (count := min(self._count, tasks)) == 1:
            return None
        self._progress(f"starting {count} workers, with {free / count / 1e9:.1f} GB for each")
        return self.enter_context(cluster.local(count, free / count, self._progress))


def affordable(cores: int, free: float, needed: float) -> int:
    return max(1, min(cores, int(free / (_HEADROOM * needed))))


def _bytes_each(studies: Sequence[Study]) -> float:
    """Return the need of the first bucket that meshes. If none does, nothing is worth sharing."""
    for study in studies:
        try:
            survey = Analysis(study).survey
        except (InputError, UntrustworthyResult):
            continue
        finest = min(element_size(each.mesh, survey.solid.outline) for each in studies)
        return needed_bytes(survey, finest)
    return float("inf")
