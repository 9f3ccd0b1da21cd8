"""One published value."""

from dataclasses import dataclass

import pmbasis


@dataclass(frozen=True)
class Check:
    """With no `within`, the two must agree to one unit in the last published digit."""

    source: str
    what: str
    published: str
    computed: float | None
    within: float | None = None

    @property
    def allowed(self) -> float:
        return (
            self.within * abs(float(self.published)) if self.within else 10.0 ** -len(self.published.partition(".")[2])
        )

    @property
    def agrees(self) -> bool:
        return self.computed is not None and abs(self.computed - float(self.published)) <= self.allowed


def table(header: str, *rows: object) -> pmbasis.Upload:
    return pmbasis.Upload("data.csv", "\n".join([header, *map(str, rows)]).encode())
