"""A date that is written in three columns: its year, its month and its day."""

import numpy as np

from pmbasis.core.labels import Labels, joint_codes
from pmbasis.tables.cells import shown
from pmbasis.tables.dates import MONTHS
from pmbasis.tables.headers import Headers
from pmbasis.tables.joining import Cells
from pmbasis.tables.spec import Column
from pmbasis.tables.words import plain

HEADERS_OF_PARTS = {
    "year": ("year", "yr", "ano", "anio", "jahr", "annee"),
    "month": ("month", "mes", "monat", "mois"),
    "day": ("day", "dia", "tag", "jour"),
}
PART_COLUMNS = tuple(Column(name, only_if_mapped=True, tentative=True, cues=()) for name in HEADERS_OF_PARTS)


def with_whole_dates(cells: Cells, headers: Headers) -> Cells:
    """Put the parts of a date together in a column named date, unless the table has whole dates.

    A header is a part if the site file maps it so, or if it is a usual word for one. With no day, the date is a month.
    """
    meant = [meaning.column.name if (meaning := headers.meaning(text)) else "" for text in cells.sheet.header]
    places = {name: meant.index(name) for name in HEADERS_OF_PARTS if name in meant}
    if not places and "date" not in meant:
        for name, words in HEADERS_OF_PARTS.items():
            fitting = [at for at, text in enumerate(cells.sheet.header) if plain(text) in words]
            fitting = [at for at in fitting if not headers.is_mapped(cells.sheet.header[at])]
            fitting = [at for at in fitting if any(_number(cell).isdecimal() for cell in cells.columns[at].values)]
            places |= {name: fitting[0]} if fitting else {}
    if not places.keys() >= {"year", "month"} or not len(cells.table):
        return cells

    parts = [cells.columns[places[name]].map(_number) for name in HEADERS_OF_PARTS if name in places]
    dates = whole_dates(parts)
    kept = [at for at in range(len(cells.columns)) if at not in places.values()]
    cells.sheet.header = [text for at, text in enumerate(cells.sheet.header) if at in kept]
    cells.sheet.has_cell_names = False
    return cells._replace(columns=[cells.columns[at] for at in kept]).with_column("date", dates)


def whole_dates(parts: list[Labels]) -> Labels:
    """Join columns of years, months and perhaps days into dates such as 2025-3-14."""
    parts = [part.map(_number) for part in parts]
    parts[0] = parts[0].map(lambda year: f"20{year}" if len(year) == 2 else year)
    codes = joint_codes(len(parts[0]), *(part.codes for part in parts))
    _, first, which = np.unique(codes, return_index=True, return_inverse=True)
    dates = ["-".join(part.at(row) for part in parts).strip("-") for row in first.tolist()]
    return Labels(which.astype(np.int32), []).spread(dates)


def _number(cell: str) -> str:
    """Give a part as its number, whether it is written as 3, 3.0 or March."""
    text = shown(cell).removesuffix(".0")
    return str(MONTHS.get(plain(text), text))
