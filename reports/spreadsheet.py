"""Coverage as CSV, one row for each clause."""

import csv
import io
import re
from typing import get_args

from bookproof.conformance.case import Origin
from bookproof.conformance.result import Result

_ORIGINS = get_args(Origin)
_COLUMNS = (
    *("clause", "kind", "citation", "status", "cases"),
    *(f"{origin}_cases" for origin in _ORIGINS),
    *("failed_cases", "theorems", "mutants_killed", "text", "note"),
)
# Where a formula could start. Some locales split cells at semicolons instead of commas.
_FORMULA = re.compile(r"""(^|;)(?=[\s"]*[-=+@\uff0d\uff1d\uff0b\uff20])""")


def report(result: Result) -> str:
    # The byte-order mark tells Excel that the file is UTF-8.
    sheet = io.StringIO()
    sheet.write("\ufeff")
    writer = csv.writer(sheet)
    writer.writerow(_COLUMNS)
    for clause in result.clauses:
        row = (
            *(clause.id, clause.kind, clause.citation, clause.status, clause.cases),
            *(clause.origins.get(origin, 0) for origin in _ORIGINS),
            *(len(clause.failed_cases), " ".join(clause.theorems), clause.mutants_killed),
            *(clause.text, clause.note),
        )
        writer.writerow(_FORMULA.sub(r"\1'", str(cell)) for cell in row)
    return sheet.getvalue()
