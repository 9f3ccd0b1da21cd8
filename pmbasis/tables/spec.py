"""What a table should hold, and the options that settle how a file is read."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Literal
from unicodedata import normalize

from pydantic import ConfigDict, Field

from pmbasis.core.criteria import CriterionOrWords, Words
from pmbasis.core.results import Strict

Kind = Literal["text", "number", "integer", "date", "choice"]
ANY_UNIT = "as given"  # a column that keeps the unit which its header names
PASS_THROUGH = "other"  # a header mapped to this is not read, whatever its name
_LETTERS_AND_SIGNS = re.compile(r"[^\W_]|[+<>≤≥]|(?<![^\s(])-(?=\d)|(?<=\w)-(?=\s*$)")


@dataclass(frozen=True)
class Column:
    """One column that a table may hold. Headers and choices match in any case and spacing.

    A blank cell is "" in text and choice columns, NaN in number and integer columns, and NaT in dates.

    A header that an earlier release passed through must never make a file fail. So a column or an alias that is
    added later is `tentative`: it passes through as before, and is read only if every cell is understood.
    """

    name: str
    kind: Kind = "text"
    aliases: tuple[str, ...] = ()
    required: bool = False  # the header must be there, and no cell may be blank
    may_be_absent: bool = False  # it is required only of some rows, which the caller checks
    unique: bool = False
    may_recur: bool = False  # a unique id may pass from a row that is retired to one that is installed after it
    unit: str | None = None  # what numbers are converted to, from a unit in the header or the cell
    needs_unit: bool = False  # a number with no unit in header or cell is an error
    may_be_percent: bool = False  # a plain number, of which 2.5% is 2.5
    takes_ranges: bool = False  # 5-15 and 8.7/15 are read as 15
    at_least: float | None = None
    above: float | None = None
    at_most: float | None = None
    choices: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # value -> its other spellings
    ambiguous: Mapping[str, str] = field(default_factory=dict)  # spelling -> the remedy
    tentative: bool = False
    tentative_aliases: tuple[str, ...] = ()
    aliases_with_unit: tuple[str, ...] = ()  # headers that mean it only where they name a unit like its own
    spare_aliases: tuple[str, ...] = ()  # headers that mean it only where another column has a better one
    only_if_mapped: bool = False  # no header means it unless the site file says so
    passes_through: bool = False  # it stays among the other columns, even where it is mapped
    cues: tuple[str, ...] | None = None  # starts of words by which a header looks like it; by default its names
    stands_in_for: str | None = None  # a required column that may be absent where this one is there
    blanks: tuple[str, ...] = ()  # other ways, in lower case, to write an empty cell
    reads_brackets: bool = False  # the caller reads what its header has in brackets
    carries_down: bool = False  # an outline: a row that leaves this and all such before it empty takes the row above's
    may_lose_cells: bool = False  # where it is tentative, its caller decides what to do about the cells that are bad
    lies_ahead: bool = False  # a due date, whose two-digit year may be up to 30 years from now
    may_be_vague: bool = False  # a date that may be "1970s", or unknown; the caller settles the unknown ones
    is_reading: bool = False  # a number in any unit, which may be a bound such as <1; see lab_values.py
    measure: str = ""  # what its readings are of, which its header may name in a laboratory's ways


@lru_cache(maxsize=8192)
def fold(text: str) -> str:
    """What is left of a name when case, spacing and punctuation are put aside."""
    return "".join(filter(str.isalnum, normalize("NFKC", text).casefold())) or text.strip()


@lru_cache(maxsize=8192)
def fold_name(text: str) -> str:
    """Fold a site's own name as `fold` does, but keep its signs: +12V is not -12V, and Shift A+ is not Shift A-."""
    text = normalize("NFKC", text).casefold().replace("−", "-")
    return "".join(_LETTERS_AND_SIGNS.findall(text)) or text.strip()


def same_case(text: str) -> str:
    """Ignore case and repeated spaces, but keep the punctuation, since A-1 and A1 may be two assets."""
    return " ".join(text.casefold().split())


class ReadOptions(Strict):
    """The options that say how to read a table, where the file itself does not make that clear.

    They are the keys that the site file takes under `files.register`, `files.failures` and the other tables.

    Args:
        sheet: The workbook's sheet, by name or by its number from 1. By default, the visible sheet with the most
            recognised headers is read.
        encoding: A text file's encoding, such as `cp1250`. By default, UTF-8 and UTF-16 are recognised, and any other
            file is read as Windows-1252 with a warning.
        date_order: Whether a date such as 01/02/2003 has the day first (`dmy`) or the month first (`mdy`). By
            default, the header or the file's other dates decide.
        decimal: Whether the decimal mark in a number such as 1,250 or 1.250 is a `point` or a `comma`. By default,
            the file's other numbers decide.
        columns: The pmbasis column that each of the file's headers means, such as `{"CABLE NO": "id"}`. A header
            that is mapped to `other` is not read.
        values: What the file's own values mean, by pmbasis column, such as `{"shielded": {"J": "yes"}}`.
        where: The conditions that a row must meet to be read, by the file's own headers, such as
            `{"Order Type": ["CM", "EM"]}`.
        set: The value that a pmbasis column takes in every row, such as `{"insulation": "xlpe"}`.
        key: The headers whose cells are joined with `/` to make each row's id, such as `["SITEID", "ASSETNUM"]`.
        hidden_rows: Whether to `read` or to `skip` a workbook's hidden rows. By default they are read, with a warning.
        fill_down: The header of a column in which an empty cell means the same as the cell above it, or `none`.
    """

    model_config = ConfigDict(coerce_numbers_to_str=True)

    sheet: str | None = Field(None, description="The workbook's sheet, by name.")
    encoding: str | None = Field(None, description="A text file's encoding, such as cp1252.")
    date_order: Literal["dmy", "mdy"] | None = Field(None, description="How to read 01/02/2003.")
    decimal: Literal["point", "comma"] | None = Field(None, description="How to read 1,250 and 1.250.")
    columns: dict[str, str] = Field({}, description="The file's header: our column.")
    values: dict[str, dict[str, str]] = Field({}, description="Our column: {the file's value: ours}.")
    where: dict[str, CriterionOrWords] = Field({}, description="The file's header: the values of the rows to read.")
    set: dict[str, str] = Field({}, description="Our column: its value in every row.")
    key: Words = Field([], description="The file's headers whose cells, joined, are the id.")
    hidden_rows: Literal["read", "skip"] | None = Field(None, description="By default they are read, with a warning.")
    fill_down: str | None = Field(None, description="The header under which an empty cell repeats the one above.")

    @property
    def shared(self) -> "ReadOptions":
        """Those that hold for every file from the same system."""
        return ReadOptions(
            encoding=self.encoding, date_order=self.date_order, decimal=self.decimal, hidden_rows=self.hidden_rows
        )

    def over(self, base: "ReadOptions") -> "ReadOptions":
        """These options, with the base's where these say nothing."""
        return base.model_copy(
            update={name: value for name, value in self if value and name in type(base).model_fields}
        )
