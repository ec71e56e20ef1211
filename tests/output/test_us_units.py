import pytest

from fea.output.charts import chart
from fea.output.us_units import sentence, showing_us_units


@pytest.mark.parametrize(
    ("metric", "us"),
    [
        ("689.5 MPa at (254, −127, 0) mm.", "100.00 ksi at (10.00, −5.00, 0.00) in."),
        ("it needs Ø101.6 mm, not Ø76.2.", "it needs Ø4.000 in, not Ø3.000."),
        ("on tooth 2, 445 kN", "on tooth 2, 100.0 kip"),
        ("from 1,000 to 2,000 kg", "from 2,205 to 4,409 lb"),
        ("135.6 kN·m, 5 mm/s, 1800 kg/m³", "100.0 kip·ft, 5 mm/s, 1800 kg/m³"),
        ("in dig 50 kN, 445 kN on adapter 1", "in dig 50 kN, 100.0 kip on adapter 1"),
    ],
)
def test_quantities_in_a_sentence_are_converted_and_the_user_s_names_are_not(metric, us):
    assert sentence(metric) == metric
    with showing_us_units(True, ["dig 50 kN", "adapter 1"]):
        assert sentence(metric) == us


def test_a_chart_s_axis_is_marked_in_round_us_units():
    with showing_us_units(True), chart() as drawn:
        (axes,) = drawn.axes
        axes.set(xlim=(0, 254), xlabel="x, mm", ylabel="Life, h")
    labels = {label.get_text(): label.get_position()[0] for label in axes.get_xticklabels()}
    assert (axes.get_xlabel(), axes.get_ylabel()) == ("x, in", "Life, h")
    assert labels["4"] == pytest.approx(101.6)
