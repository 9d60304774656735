"""Columns as the text of a CSV file, so that they are read and checked as a file's are."""

import csv
import io
from collections.abc import Iterable, Mapping

from ._native import Error


def as_csv(table: Mapping[str, Iterable[object]]) -> str:
    columns = [[name, *values] for name, values in table.items()]
    if len({len(column) for column in columns}) > 1:
        lengths = ", ".join(f"{len(column) - 1} in `{column[0]}`" for column in columns)
        raise Error(f"the columns differ in length: {lengths}; allowed: one value, or None, for each time")
    text = io.StringIO()
    csv.writer(text).writerows(zip(*columns, strict=True))
    return text.getvalue()
