"""Files of CAD programs given by mistake, and names in code pages."""

import struct

import pytest
from pydantic import TypeAdapter

from fea.bucket.build import read_bucket
from fea.bucket.cad.step_text import entities, name_of, step_text
from fea.errors import InputError
from fea.reading.code_pages import CodePage
from fea.study.study import load_bucket, load_study

IGES = b"SolidWorks IGES file using analytic representation for surfaces".ljust(72) + b"S      1\n"
BINARY_STL = b"solid".ljust(80) + struct.pack("<I", 30_000) + bytes(50 * 30_000)


def step(*names):
    products = (b"#%d = PRODUCT('%b','','',());\n" % each for each in enumerate(names, 1))
    return b"ISO-10303-21;\nDATA;\n" + b"".join(products) + b"ENDSEC;\nEND-ISO-10303-21;\n"


def read(content, code_page=None):
    text, notices = step_text(content, code_page, "a.step")
    return list(map(name_of, entities(text).values())), [notice.code for notice in notices]


@pytest.mark.parametrize(
    ("name", "content", "kind"),
    [
        ("a.IGS", IGES, "an IGES file"),
        ("renamed.step", IGES, "an IGES file"),
        ("a.stl", b"solid a\n facet normal 0 0 1\n", "an STL file"),
        ("renamed.stp", BINARY_STL, "an STL file"),
        ("a.SLDASM", b"\x01\0\x02", "a SolidWorks file"),
    ],
    ids=range(5),
)
def test_another_format_is_named_wherever_it_is_given(tmp_path, name, content, kind):
    (tmp_path / name).write_bytes(content)
    keys = {"format": 1, "step": name, "steel": "S355"}
    for load in load_bucket, load_study, lambda _: read_bucket(keys, folder=tmp_path):
        with pytest.raises(InputError, match=f"{name} is {kind}, not STEP.*export it as STEP"):
            load(tmp_path / name)


def test_a_step_file_in_place_of_a_study_is_told_where_it_belongs(tmp_path):
    (tmp_path / "a.step").write_bytes(step(b"lip"))
    with pytest.raises(InputError, match=r'is a STEP file.*step = "a\.step"'):
        load_study(tmp_path / "a.step")


@pytest.mark.parametrize(
    ("page", "names"),
    [
        ("gbk", ["刃板", "耳板", "side"]),
        ("cp1251", ["Нож", "проушина левая"]),
        ("cp932", ["側板", "ソール"]),  # the second byte of ソ is a backslash
        ("cp1250", ["ściana łyżki"]),
        ("cp1252", ["côté", "Öse"]),
    ],
)
def test_a_code_page_is_guessed_aloud_or_taken_from_the_key(page, names):
    content = step(*(name.encode(page) for name in names))
    assert read(content) == (names, ["code_page"])
    assert read(content, page) == (names, [])


def test_the_key_overrules_the_guess():
    content = step("측판".encode("cp949"))
    assert read(content)[0] != ["측판"]
    assert read(content, "cp949") == (["측판"], [])
    with pytest.raises(InputError, match='code_page: the names are not in "gbk"'):
        read(step("Нож".encode("cp1251")), "gbk")
    with pytest.raises(InputError, match=r'code_page: "chinese simple" is not a code page.*gbk'):
        read_bucket({"format": 1, "step": "a.step", "steel": "S355", "code_page": "chinese simple"})
    assert TypeAdapter(CodePage).validate_python("874") == "cp874"


def test_escapes_are_read_and_leave_no_doubt():
    content = step(rb"\X2\5203677F\X0\ 1''; a", rb"c\X\F4t\X\E9", "Нож".encode())
    assert read(content) == (["刃板 1'; a", "côté", "Нож"], [])
    assert read(step(rb"\X\C8\X\D0\X\B0\X\E5")) == (["刃板"], ["code_page"])
    assert read(step(b"lip"), "gbk") == (["lip"], ["unused_input"])


def test_a_string_may_choose_its_part_of_iso_8859():
    """Less 128, Нож is =^V in part 5, and ś and ł are 6 and 3 in part 2. In part 1, 6 is ¶."""
    content = step(rb"\PE\\S\=\S\^\S\V", rb"\PB\\S\6 \PA\\S\6 \PB\\S\3''", rb"\S\6", rb"C:\\PA\\")
    assert read(content) == (["Нож", "ś ¶ ł'", "¶", "C:\\PA\\"], [])


def test_a_comment_may_stand_anywhere_and_hold_anything():
    content = step(b"lip", b"a /* b */", b"ear").replace(b"#1 = ", b"#1 /* it's; #9 */ = /**/")
    content = content.replace(b"('ear'", b"(/* name */ 'ear'")
    assert read(content) == (["lip", "a /* b */", "ear"], [])
