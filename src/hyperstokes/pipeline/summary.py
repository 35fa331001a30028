"""A table's parameters and columns in words."""

from typing import Any

LONGEST_LIST = 8


def describe_parameters(parameters: dict[str, Any]) -> list[str]:
    return [f"{key} = {_value(value)}" for key, value in parameters.items()]


def _value(value: Any) -> str:
    if isinstance(value, dict):
        return f"{value['points']} points from {_value(value['from'])} to {_value(value['to'])}"
    if isinstance(value, list):
        if len(value) > LONGEST_LIST and not isinstance(value[0], str):
            return f"{len(value)} points from {_value(min(value))} to {_value(max(value))}"
        return f"[{', '.join(map(_value, value))}]"
    number = complex(value)
    if not number.imag:
        return f"{number.real:.12g}"
    return f"{number.real:.12g}{number.imag:+.12g}i" if number.real else f"{number.imag:.12g}i"
