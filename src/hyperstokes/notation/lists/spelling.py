"""One coefficient as Python, Mathematica, Maple, Fortran or a spreadsheet prints it. It is read exactly."""

import re
from typing import Any, NamedTuple, Self

from flint import fmpq, fmpz

from hyperstokes.errors import RefusalError

MOST_DIGITS = 100_000  # in one number, and the largest power of ten

_PRECISION = r"``?[0-9.]*|(?:\([0-9]+(?:\.[0-9]+)?\))+"  # Mathematica's mark, or errors in the last places
_DECIMAL = rf"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:{_PRECISION})?(?:(?:[edq]|\*\^|[*x×·] ?10\^)[+-]?[0-9]+)?"
_PART = re.compile(
    rf"(?P<sign>[+-]?)(?:(?P<before>[ij])\*?)?(?P<top>{_DECIMAL})?(?:\*?(?P<inside>im|[ij]))?"
    rf"(?://?(?P<bottom>[0-9]+)(?:\*(?P<after>im|[ij]))?)?"
)
_PIECES = re.compile(r"([0-9]*)\.?([0-9]*)(?:(``?)([0-9.]*)|([(0-9.)]+))?(?:(?:[edq]|\*\^|[*x×·]10\^)([+-]?[0-9]+))?")
_WRAPPED = re.compile(r"(?:mpf|decimal|(?:np|numpy)\.(?:float64|int64|complex128)|mpz)\(['\"]?([^()'\"]*)['\"]?\)")
_RATIO = re.compile(r"(?:fraction|rational|mpq)[(\[]([+-]?[0-9]+),([0-9]+)[)\]]")
_PAIR = re.compile(r"(?:mpc|complex)?[(\[](?:real=)?'?([^,']+)'?,(?:imag=)?'?([^,']+)'?[)\]]")
_AROUND = re.compile(r"(?:around|ufloat)[(\[]([^,]+),([^,]+)[)\]]")
_COMMON_EXPONENT = re.compile(r"\(([+-]?[0-9.]+)±([0-9.]+)\)(e[+-]?[0-9]+)")
_STATED_ERROR = re.compile(r"±([^±(),]+)$")
_FORTRAN_WIDE = re.compile(r"^([+-]?[0-9]*\.[0-9]+)([+-][0-9]{3})$")  # an exponent of three digits displaces the E


class Written(NamedTuple):
    """A real number, with how it was written."""

    value: fmpq
    digits: int = 0  # significant ones; 0 for a fraction
    last_place: int = 0  # the power of ten of the last digit
    is_decimal: bool = False
    has_exponent: bool = False
    is_marked: bool = False  # with its precision, which then needs no guessing
    stated_error: fmpq = fmpq(0)

    @property
    def half_a_unit(self) -> fmpq:
        """In the last place."""
        return fmpq(10) ** self.last_place / 2

    def widened(self, error: fmpq) -> Self:
        return self._replace(stated_error=self.stated_error + error)


ZERO = Written(fmpq(0))


def read_number(text: str) -> tuple[Written, Written]:
    """The real and imaginary parts."""
    if len(text) > 4 * MOST_DIGITS + 100:
        raise RefusalError(f"it has more than {MOST_DIGITS} digits, the limit")
    plain = text.strip().lower().replace("−", "-").replace("–", "-").replace("+/-", "±")
    if re.search(r"[0-9.]\s+[0-9.]", plain):
        raise RefusalError("it has a space between digits; write one number, without spaces")
    if found := re.search(r"(?<![0-9])([0-9]+)/([0-9]+)([ij])", plain):
        top, bottom, unit = found.groups()
        raise RefusalError(f"it has two readings; write {top}{unit}/{bottom}, or -{top}{unit}/{bottom} for the other")
    if found := re.fullmatch(r"\(([0-9.]+)\)", plain):  # as a spreadsheet may show a negative number
        raise RefusalError(f"it has two readings; write {found[1]} or -{found[1]}")
    plain = re.sub(r"\s+", "", re.sub(r"(?<=[0-9])\s+(?=[ij])", "*", plain))
    plain = _RATIO.sub(r"\1/\2", _WRAPPED.sub(r"\1", plain))
    return _with_errors(_AROUND.sub(r"\1±\2", _COMMON_EXPONENT.sub(r"\1\3±\2\3", plain)))


def _with_errors(text: str) -> tuple[Written, Written]:
    """Several errors add up, and those after a complex number hold for both its parts."""
    error = fmpq(0)
    while found := _STATED_ERROR.search(text):
        size, imaginary = _sum_of_parts(found[1])
        if size.value < 0 or imaginary.value:
            raise RefusalError("an error must be a real number, and not negative")
        text, error = text[: found.start()], error + size.value
    real, imaginary = _as_pair(text) or _sum_of_parts(text)
    return real.widened(error), imaginary.widened(error)


def _as_pair(text: str) -> tuple[Written, Written] | None:
    if pair := _PAIR.fullmatch(text):
        (real, extra), (imaginary, more) = _with_errors(pair[1]), _with_errors(pair[2])
        if not extra.value and not more.value:
            return real, imaginary
    return None


def quoted(value: Any) -> str:
    text = repr(value)
    return text if len(text) < 60 else f"{text[:40]}...{text[-12:]}"


def is_number(text: str) -> bool:
    try:
        read_number(text)
    except RefusalError:
        return False
    return True


def _sum_of_parts(text: str) -> tuple[Written, Written]:
    text = _FORTRAN_WIDE.sub(r"\1e\2", re.sub(r"^\(([^()]*)\)$", r"\1", text))
    text = re.sub(r"\^\(([+-]?[0-9]+)\)", r"^\1", text)
    text = re.sub(r"(^|[+-])\(([+-]?)([0-9]*\*?i|[0-9]+/[0-9]+)\)(?=/|\*i|$)", _without_brackets, text)
    text = re.sub(r"(/[0-9]+)\*?i", r"\1*i", text).replace("+-", "-")
    parts: dict[bool, Written] = {}
    position = 0
    while position < len(text) or not parts:
        found = _PART.match(text, position)
        assert found is not None  # every piece of the pattern is optional
        units = [unit for unit in found.group("before", "inside", "after") if unit]
        is_joined = not parts or found["sign"]
        if not (found["top"] or units) or len(units) > 1 or bool(units) in parts or not is_joined:
            raise RefusalError("it is not a number such as 12, -3/4, 1.5e-3, 1.2*^5, 1.2D+05, 1/2 + 3i/4 or 1.250(3)")
        parts[bool(units)] = _written(found["sign"], found["top"] or "1", found["bottom"])
        position = found.end()
    return parts.get(False, ZERO), parts.get(True, ZERO)


def _without_brackets(found: re.Match[str]) -> str:
    return ("-" if (found[1] == "-") != (found[2] == "-") else "+") + found[3]


def _written(sign: str, top: str, bottom: str | None) -> Written:
    pieces = _PIECES.fullmatch(top)
    assert pieces is not None
    whole, places, mark, precision, uncertainties, exponent = pieces.groups()
    if max(len(whole + places), len(bottom or ""), len(uncertainties or "")) > MOST_DIGITS or len(exponent or "") > 9:
        raise RefusalError(f"it has more than {MOST_DIGITS} digits, the limit")
    if abs(int(exponent or 0)) > MOST_DIGITS:
        raise RefusalError(f"its power of ten is beyond {MOST_DIGITS}, the limit")
    last_place, digits = int(exponent or 0) - len(places), len((whole + places).lstrip("0"))
    value = fmpq(fmpz(whole + places)) * fmpq(10) ** last_place * (-1 if sign == "-" else 1)
    is_decimal = top != whole
    if bottom is not None:
        if is_decimal or not fmpz(bottom):
            raise RefusalError("a fraction is a whole number over a whole number other than 0")
        return Written(value / fmpz(bottom))
    if uncertainties:  # 1.234(56) counts units of the last place, but 12.3(5.6) is as it stands
        sizes = re.findall(r"[0-9.]+", uncertainties)
        errors = [_written("", size, None).value * fmpq(10) ** (len(places) if "." in size else 0) for size in sizes]
        return Written(
            value, digits, last_place, True, exponent is not None, True, sum(errors) * fmpq(10) ** last_place
        )
    is_marked = bool(mark and precision.strip("."))
    if is_marked:  # Mathematica prints more digits than hold, and says how many do
        held = int(precision.split(".")[0] or 0) - (mark == "`")
        place = -held if mark == "``" else last_place + digits - held
        digits, last_place = max(1, digits + last_place - place), place
    return Written(value, digits, last_place, is_decimal, exponent is not None, is_marked)
