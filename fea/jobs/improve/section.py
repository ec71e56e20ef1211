"""The cures that were measured."""

from fea.jobs.improve.result import ImproveResult
from fea.jobs.improve.tables import CAVEAT, best_changes, change_tables
from fea.output.section import Results, Section, Sections


def sections(results: Results) -> Sections:
    if result := results.folder.read(ImproveResult):
        best = best_changes(result)
        context = {"best": best, "tables": change_tables(result).values(), "caveat": CAVEAT}
        yield Section("improve", "Cures", context, measured=best, advice="Measured. " + best)
