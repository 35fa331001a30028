"""LaTeX as MathML, which browsers typeset without a script."""

import re
from xml.etree.ElementTree import Element, fromstring, tostring

from latex2mathml.converter import convert

NAMESPACE = ' xmlns="http://www.w3.org/1998/Math/MathML"'  # HTML does without it
ROWS = ("mrow", "mtd", "mstyle", "msqrt")  # whose children stand side by side
SCRIPTED = ("msub", "msup", "msubsup")
THIN_SPACE = "0.167em"  # TeX's


def mathml(latex: str, is_block: bool = False) -> str:
    latex = latex.replace("{aligned}", "{align*}")  # the converter knows neither that nor \arg
    latex = re.sub(r"\\arg(?![a-z])", r"\\operatorname{arg}", latex)
    latex = latex.replace(r"\mathrm{", r"\operatorname{")  # it would leave a single letter in italics
    formula = fromstring(convert(latex, display="block" if is_block else "inline").replace(NAMESPACE, ""))
    for operator in list(formula.iter("mo")):
        if operator.text in ("|", "/"):  # TeX sets these close
            operator.attrib |= {"lspace": "0", "rspace": "0"}
        elif (operator.text or "").isalpha():  # as Re and arg, which are spaced like cos
            operator.tag, operator.attrib = "mi", {"mathvariant": "normal"}
    for row in [element for element in formula.iter() if element.tag in ROWS]:
        for place in reversed(range(1, len(row))):
            if _need_space(row[place - 1], row[place]):
                row.insert(place, Element("mspace", width=THIN_SPACE))
    return tostring(formula, encoding="unicode", short_empty_elements=False)


def _need_space(left: Element, right: Element) -> bool:
    """A browser spaces operators, but to it a function's name is one more letter, and "cos t" would read "cost"."""
    if _is_function(left):
        return right.tag not in ("mo", "mspace") or right.text == "|"
    return _is_function(right) and (left.tag not in ("mo", "mspace") or left.text in (")", "]", "!"))


def _is_function(element: Element) -> bool:
    base = element[0] if element.tag in SCRIPTED else element
    return base.tag == "mi" and len(base.text or "") > 1
