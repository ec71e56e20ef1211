"""The worst load that the machine can apply, in any pose."""

from fea.jobs.envelope.digging_chart import digging_chart
from fea.jobs.envelope.plot import envelope_chart
from fea.jobs.envelope.result import EnvelopeResult
from fea.jobs.envelope.tables import envelope_sentence, judged_table, method_sentence, state_table
from fea.output.section import Finding, Results, Section, Sections


def sections(results: Results) -> Sections:
    if result := results.folder.read(EnvelopeResult):
        context = {
            "result": result,
            "method": method_sentence(result),
            "modes": judged_table(result),
            "spots": state_table(result),
        }
        charts = {
            "chart": lambda: envelope_chart(result),
            "digging": lambda: digging_chart(result),
        }
        finding = Finding(result.verdict, envelope_sentence(result))
        yield Section("envelope", "Load envelope", context, finding, charts=charts)
