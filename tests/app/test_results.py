"""The result page says what the report does, and draws nothing that it does not show."""

import pytest
from reports import Page
from small_study import SMALL, small_file

import fea
from fea.app.results import shown_results
from fea.output.store import results_folder
from fea.phrases import Style, printing
from fea.report.stored_run import stored_results
from fea.study.study import load_study


@pytest.fixture(scope="module")
def struck(tmp_path_factory):
    """A study with a blow, and its folder with a run and a sweep."""
    path = tmp_path_factory.mktemp("struck")
    tables = {"machine": str(SMALL / "machine.toml"), "criteria": False}
    file = small_file(path, {"name": "blow", "abuse": "blow"}, required_safety_factor=1, **tables)
    fea.run(file, out=path / "out")
    fea.sweep(file, {"required_safety_factor": [1]}, out=path / "out")
    study = load_study(file)
    return study, results_folder(study, path / "out")


def test_a_stored_blow_has_the_force_that_was_solved(struck):
    results, summary = stored_results(*struck, None)
    (blow,), (solved,) = results.analyses, summary.cases
    assert blow.stiffness == solved.stiffness_N_mm
    assert abs(blow.soil) == pytest.approx(solved.soil_force_N)


def test_the_page_has_the_words_of_the_report_and_draws_no_chart(struck, monkeypatch):
    study, folder = struck
    monkeypatch.setattr("fea.output.charts.Figure", lambda **_: pytest.fail("a chart was drawn"))
    with printing(Style(plain_names=True)):
        shown = shown_results(study, folder, stored_results(study, folder, None)[0].outline)
        verdict = shown["verdict"]
        said = verdict.headline, verdict.sentence, *(each.text for each in verdict.warnings)
        said = [str(words) for words in (*said, shown["advice"])]
    report = Page(folder.path / "report.html").text
    assert [words for words in said if words not in report] == []
