"""A user's text in TeX that is all ASCII, and needs no package. Nothing in the text is read as a command."""

import re
import unicodedata

from hyperstokes.notation.spellings import DIFFERENTIAL, LETTERS, SYMBOLS
from hyperstokes.notation.writing import latex_name

SIGNS = {DIFFERENTIAL: r"\partial", "√": r"\surd", "∞": r"\infty"} | dict.fromkeys("°º˚", r"{}^\circ")
ACCENTS = {
    "\u0300": r"\grave",
    "\u0301": r"\acute",
    "\u0302": r"\hat",
    "\u0303": r"\tilde",
    "\u0307": r"\dot",
    "\u0308": r"\ddot",
    "\u20db": r"\stackrel{...}",
}
# By the tag of a character's decomposition in Unicode. Any other, such as <font>, changes no meaning.
FORMS = {"<super>": r"\textsuperscript{%s}", "<sub>": r"\textsubscript{%s}", "<fraction>": "(%s)"}
ACCENTED = re.compile(f"(.)([{''.join(ACCENTS)}]*)")


def typewritten(text: str) -> str:
    return rf"\mbox{{\texttt{{{_spelt(' '.join(text.split()))}}}}}"


def bookmarked(text: str) -> str:
    """For hyperref, which takes any character by its code."""
    return re.sub("[^A-Za-z0-9 ]", lambda sign: rf"\unichar{{{ord(sign[0])}}}", " ".join(text.split()))


def _spelt(text: str) -> str:
    pieces = []
    for character, accents in ACCENTED.findall(unicodedata.normalize("NFD", text)):
        piece = _character(character)
        for accent in accents:
            piece = rf"\ensuremath{{{ACCENTS[accent]}{{\mbox{{{piece}}}}}}}"
        pieces.append(piece)
    return "".join(pieces)


def _character(character: str) -> str:
    if character.isascii() and character.isprintable():
        return character if character.isalnum() or character == " " else rf"\symbol{{{ord(character)}}}"
    if character in SIGNS or character in LETTERS:
        return rf"\ensuremath{{{SIGNS.get(character) or _letter(LETTERS[character])}}}"
    if character in SYMBOLS and SYMBOLS[character].isascii():
        return _spelt(SYMBOLS[character])
    if decomposition := unicodedata.decomposition(character):
        form, *codes = decomposition.split()
        return FORMS.get(form, "%s") % _spelt("".join(chr(int(code, 16)) for code in codes))
    is_invisible = unicodedata.category(character) == "Cf"
    return "" if is_invisible else _spelt(f"<U+{ord(character):04X}>")


def _letter(name: str) -> str:
    """TeX has no command for a Greek letter that looks Latin, so that is spelt out, and kept from its neighbours."""
    latex = latex_name(name)
    return rf"\,{latex}\," if latex.startswith(r"\mathrm") else latex
