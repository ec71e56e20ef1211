"""Which code page some short texts are in, where the file does not say.

A few part names are too little for statistical detectors, so each reading is judged by whether it
is made of its language's everyday characters.
"""

import codecs
import re
from collections.abc import Callable, Sequence
from typing import Annotated, TypeAlias

from pydantic import AfterValidator

from fea.reading.text import looks_western

WESTERN = "cp1252"
_ASCII = bytes(range(32, 127)).replace(b"\\", b"").replace(b"~", b"")


def _known(name: str) -> str:
    codec = f"cp{name}" if name.isdecimal() else name
    try:
        if _ASCII.decode(codec) == _ASCII.decode():
            return codecs.lookup(codec).name
    except (LookupError, ValueError):
        pass
    raise ValueError(f'"{name:.40}" is not a code page. Write one like {", ".join(LANGUAGES)}')


CodePage: TypeAlias = Annotated[str, AfterValidator(_known)]


def _everyday(page: str, *first_bytes: range) -> Callable[[str], float]:
    """Return a scorer. These standards put signs and common characters in blocks of their own."""

    def share(text: str) -> float:
        codes = [c.encode(page, "replace") for c in text if not c.isascii()]
        return sum(any(code[0] in block for block in first_bytes) for code in codes) / len(codes)

    return share


def _words(letters: str, real: str) -> Callable[[str], float]:
    def share(text: str) -> float:
        words = [word for word in re.findall(letters, text) if not word.isascii()]
        good = [
            word
            for word in words
            if re.fullmatch(real, word.lower())
            if word.islower() or word.istitle() or word.isupper()
        ]
        return len("".join(good)) / max(len("".join(words)), 1)

    return share


_WORD = r"(?:[A-Za-z]|[^\x00-\x7f\xa0№°×«»–—])+"
# Of equally good readings the first is taken. Korean is always good Chinese too.
LANGUAGES: dict[str, tuple[str, Callable[[str], float]]] = {
    "gbk": ("Chinese", _everyday("gb2312", range(0xA1, 0xA4), range(0xB0, 0xD8))),
    "cp949": ("Korean", _everyday("euc_kr", range(0xA1, 0xA4), range(0xB0, 0xC9))),
    "cp932": ("Japanese", _everyday("shift_jis", range(0x81, 0x84), range(0x88, 0x99))),
    "cp950": ("traditional Chinese", _everyday("big5", range(0xA1, 0xC7))),
    "cp1251": ("Cyrillic", _words(_WORD, r"(?![ъыь])[а-яёіїєґ]+")),
    "cp1250": ("Central European", _words(_WORD, r"(?=.*[a-z])[^\W\d_]+")),
    WESTERN: ("Western", lambda _: 0.0),
}


def likeliest_code_page(texts: Sequence[bytes]) -> str:
    """Return the code page that best reads texts which are neither ASCII nor UTF-8."""
    joined = b" ".join(texts)
    western = joined.decode(WESTERN, "replace")
    # Accents stand among plain letters. Other alphabets make whole words of them.
    if looks_western(western) and not re.search(r"(?<![A-Za-z])[^\0-\x7f]{2}(?![A-Za-z])", western):
        return WESTERN

    def score(page: str) -> float:
        try:
            return LANGUAGES[page][1](joined.decode(page))
        except UnicodeDecodeError:
            return -1

    return max(LANGUAGES, key=score)
