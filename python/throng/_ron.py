"""Python's values as the text that a scenario holds."""

from collections.abc import Mapping
from numbers import Integral, Real

import numpy as np


class Ron(str):
    """Text that stands for itself within a list or a dict, such as `Ron("Circle(center: (2, 2), radius: 1)")`."""


def as_ron(value: object) -> str:
    match value:
        case Ron():
            return str(value)
        case str():
            return '"' + "".join(f"\\u{{{ord(c):x}}}" if c in '"\\' or c < " " else c for c in value) + '"'
        case None:
            return "None"
        case bool():
            return str(value).lower()
        case np.ndarray() | np.generic():
            return as_ron(value.tolist())
        case Integral():
            return str(value)
        case Real():
            return repr(float(value)).replace("nan", "NaN")
        case tuple():
            return f"({', '.join(map(as_ron, value))})"
        case list():
            return f"[{', '.join(map(as_ron, value))}]"
        case Mapping():
            return f"({', '.join(f'{key}: {as_ron(part)}' for key, part in value.items())})"
    raise TypeError(
        f"a {type(value).__name__} cannot stand in a scenario; allowed: a number, str, bool, None, tuple, list or dict"
    )
