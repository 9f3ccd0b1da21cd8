"""A cable design as engineers write it: AWG, kcmil or mm², mils or millimetres, feet or metres."""

import math
import re
from dataclasses import dataclass, replace

import numpy as np

from pmbasis.ageing.aclt import MM_PER_MIL, Cable, mean_stress_kv_per_mm
from pmbasis.analysis.inputs import TEMPERATURE
from pmbasis.basis.knowledge import Basis
from pmbasis.core import checks
from pmbasis.core.errors import InputError, quote
from pmbasis.core.notices import Notice
from pmbasis.core.units import METRES_PER_FOOT
from pmbasis.tables.reader import read_table
from pmbasis.tables.sources import TableSource
from pmbasis.tables.spec import Column, ReadOptions

_MM2_PER_KCMIL = math.pi / 4 * 1000 * MM_PER_MIL**2
_AWG = re.compile(r"#?(\d{1,2}|[1-4]/0)(?:awg)?")
_AREA = re.compile(r"([1-9]\d{0,3}(?:\.\d+)?)(kcmil|kcm|mcm|mm2|mm²|mm\^2|sqmm)")
_MOST_DESIGNS = 100


@dataclass(frozen=True, kw_only=True)
class CableDesign:
    """A cable as it is used in service, with its material's test result, for `life_aclt`.

    `kv`, `conductor` and `temperature_c` are mandatory. So are one of `wall_mils`, `wall_mm` and `insulation_level`,
    and one of `length_ft` and `length_m`.

    Args:
        name: A name for the design in reports.
        scale_days: The Weibull scale of the accelerated cable life test, in days. Leave it out if `life_aclt` is given
            `data`, or is only asked what `target_years` needs.
        shape: The Weibull shape of the test. By default it is fitted to `data`, or is the usual one for the material: 4
            for polyethylene and 2 for EPR.
        material: The insulation, which is `polyethylene` or `epr`. It sets only the default shape.
        kv: The service voltage between phases, in kV.
        wall_mils: The thickness of the insulation, in mils (thousandths of an inch).
        wall_mm: The thickness of the insulation, in millimetres.
        insulation_level: The insulation level in %, 100 or 133, which gives the usual thickness at 15, 25 or 35 kV.
        conductor: The size of the conductor, such as `2AWG`, `1/0`, `350kcmil` or `240mm2`.
        length_ft: The length of the cable in service, in feet.
        length_m: The length of the cable in service, in metres.
        temperature_c: The service temperature, in °C.
        jacketed: Whether the cable in service has a jacket.
    """

    name: str = ""
    scale_days: float | None = None
    shape: float | None = None
    material: str = "polyethylene"
    kv: float | None = None
    wall_mils: float | None = None
    wall_mm: float | None = None
    insulation_level: int | None = None
    conductor: str | None = None
    length_ft: float | None = None
    length_m: float | None = None
    temperature_c: float | None = None
    jacketed: bool = True


def in_service(design: CableDesign, basis: Basis) -> Cable:
    metres = checks.length_in_metres(design.length_ft, design.length_m)
    feet = design.length_ft or (metres and metres / METRES_PER_FOOT)
    if design.kv is None or design.conductor is None or feet is None or design.temperature_c is None:
        given = {
            "--kv": design.kv,
            "--conductor": design.conductor,
            "--length-ft or --length-m": feet,
            "--temperature": design.temperature_c,
        }
        raise InputError(f"The cable needs {', '.join(name for name, value in given.items() if value is None)}.")
    checks.within("--kv", design.kv, 0.1, 1000)
    checks.within("--temperature", design.temperature_c, -50, 300)
    wall = _wall_mils(design, basis)
    return Cable(
        mean_stress_kv_per_mm(design.kv, wall),
        design.temperature_c,
        feet,
        wall,
        conductor_inches(design.conductor, basis),
    )


def _wall_mils(design: CableDesign, basis: Basis) -> float:
    if [design.wall_mils, design.wall_mm, design.insulation_level].count(None) != 2:
        raise InputError(
            "The insulation's thickness is needed once. Give one of --wall-mils, --wall-mm and --insulation-level."
        )
    checks.within("--wall-mils", design.wall_mils, 10, 5000)
    checks.within("--wall-mm", design.wall_mm, 0.25, 125)
    if design.insulation_level is None:
        return design.wall_mils or (design.wall_mm or 0) / MM_PER_MIL
    walls, key = basis.table("wall_mils"), f"{design.kv:g} kV {design.insulation_level:g}%"
    if key not in walls:
        raise InputError(
            f"No usual insulation thickness is known for {key}, only for {', '.join(walls)}. Give --wall-mils or "
            "--wall-mm."
        )
    return walls[key]


def conductor_inches(size: str, basis: Basis) -> float:
    """Give a conductor's diameter from the table, or else its solid diameter times the assumed stranding factor."""
    text = re.sub(r"\s|,(?=\d{3})", "", size.casefold())
    text = f"{text[3:]}awg" if text.startswith("awg") else text
    if (found := _AWG.fullmatch(text)) and (text != found[1] or "/" in text):
        gauge = 1 - int(found[1][0]) if "/" in found[1] else int(found[1])
        key, kcmil = f"{found[1]} AWG", (5 * 92 ** ((36 - gauge) / 39)) ** 2 / 1000
    elif found := _AREA.fullmatch(text):
        kcmil = float(found[1]) / (_MM2_PER_KCMIL if "mm" in found[2] else 1)
        key = f"{kcmil:g} kcmil"
    else:
        raise InputError(f"{quote(size)} is not a conductor size. Write it like 2AWG, 1/0, 350kcmil or 240mm2.")
    tabled = basis.table("conductor_inches").get(key)
    solid = math.sqrt(kcmil / 1000)
    return tabled or basis.number("stranded_diameter_factor") * solid


def read_designs(
    source: TableSource, base: CableDesign, read: ReadOptions | None
) -> tuple[list[CableDesign], list[Notice]]:
    """One design a row. What a row leaves blank is the base design's."""
    columns = [
        Column("name", aliases=("design",), required=True, unique=True),
        Column("scale_days", "number", ("scale",), unit="days", above=0),
        *(Column(name, "number", above=0) for name in ("shape", "wall_mils", "wall_mm")),
        Column("insulation_level", "integer", unit="%"),
        Column("kv", "number", ("voltage",), unit="kV", above=0),
        Column("length_ft", "number", ("length",), unit="ft", needs_unit=True, above=0),
        TEMPERATURE,
        Column("conductor"),
        Column("material", "choice", choices={"polyethylene": ("xlpe", "tr-xlpe", "pe"), "epr": ()}),
        Column("jacketed", "choice", choices={"yes": ("y", "true", "1"), "no": ("n", "false", "0")}),
    ]
    table = read_table(source, columns, read)
    table.stop_on_problems()
    if len(table) > _MOST_DESIGNS or table.unread:
        wrong = (
            f"the column {quote(table.unread[0])} is not known" if table.unread else f"it has over {_MOST_DESIGNS} rows"
        )
        raise InputError(f"{table.name}: {wrong}. Its columns may be {', '.join(column.name for column in columns)}.")
    designs = []
    for row in range(len(table)):
        given: dict[str, object] = {
            name: text for name, labels in table.label_columns.items() if (text := labels.at(row))
        }
        given |= {
            name: float(values[row]) for name, values in table.number_columns.items() if not np.isnan(values[row])
        }
        for rivals in ({"wall_mils", "wall_mm", "insulation_level"}, {"length_ft", "length_m"}):
            given = dict.fromkeys(rivals if rivals & given.keys() else ()) | given
        if "jacketed" in given:
            given["jacketed"] = given["jacketed"] == "yes"
        designs.append(replace(base, **given))  # type: ignore[arg-type]
    return designs, table.notices
