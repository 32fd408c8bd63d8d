"""The libraries, their files, and the optima that have been published for them."""

import csv
import re
from dataclasses import dataclass
from pathlib import Path

from .. import sdplib

DIGITS = 12
# The CPU seconds and the megabytes that a run may take.
CAP = 60.0
MEMORY = 2000.0


@dataclass(frozen=True)
class Library:
    folder: str
    peer: str
    # Whether an optimum counts only as an exact fraction.
    exact: bool = False


# By the name of the section.
LIBRARIES = {
    "netlib": Library("netlib", "SoPlex", exact=True),
    "maros": Library("maros", "Clarabel"),
    "cblib": Library("cblib", "Clarabel"),
    "sdplib-csdp": Library("sdplib", "CSDP"),
}

# From the summary table in the readme of Netlib's lp/data (D. Gay). Its values were found by MINOS 5.3.
NETLIB = {
    "25fv47": "5.5018458883e+03", "80bau3b": "9.8723216072e+05", "adlittle": "2.2549496316e+05",
    "afiro": "-4.6475314286e+02", "agg": "-3.5991767287e+07", "agg2": "-2.0239252356e+07",
    "agg3": "1.0312115935e+07", "bandm": "-1.5862801845e+02", "beaconfd": "3.3592485807e+04",
    "blend": "-3.0812149846e+01", "bnl1": "1.9776292856e+03", "bnl2": "1.8112365404e+03",
    "boeing1": "-3.3521356751e+02", "boeing2": "-3.1501872802e+02", "bore3d": "1.3730803942e+03",
    "brandy": "1.5185098965e+03", "capri": "2.6900129138e+03", "cycle": "-5.2263930249e+00",
    "czprob": "2.1851966989e+06", "d2q06c": "1.2278423615e+05", "d6cube": "3.1549166667e+02",
    "degen2": "-1.4351780000e+03", "degen3": "-9.8729400000e+02", "dfl001": "1.12664e+07",
    "e226": "-1.8751929066e+01", "etamacro": "-7.5571521774e+02", "fffff800": "5.5567961165e+05",
    "finnis": "1.7279096547e+05", "fit1d": "-9.1463780924e+03", "fit1p": "9.1463780924e+03",
    "fit2d": "-6.8464293294e+04", "fit2p": "6.8464293232e+04", "forplan": "-6.6421873953e+02",
    "ganges": "-1.0958636356e+05", "gfrd-pnc": "6.9022359995e+06", "greenbea": "-7.2462405908e+07",
    "greenbeb": "-4.3021476065e+06", "grow15": "-1.0687094129e+08", "grow22": "-1.6083433648e+08",
    "grow7": "-4.7787811815e+07", "israel": "-8.9664482186e+05", "kb2": "-1.7499001299e+03",
    "lotfi": "-2.5264706062e+01", "maros": "-5.8063743701e+04", "maros-r7": "1.4971851665e+06",
    "modszk1": "3.2061972906e+02", "nesm": "1.4076073035e+07", "perold": "-9.3807580773e+03",
    "pilot": "-5.5740430007e+02", "pilot.ja": "-6.1131344111e+03", "pilot.we": "-2.7201027439e+06",
    "pilot4": "-2.5811392641e+03", "pilot87": "3.0171072827e+02", "pilotnov": "-4.4972761882e+03",
    "recipe": "-2.6661600000e+02", "sc105": "-5.2202061212e+01", "sc205": "-5.2202061212e+01",
    "sc50a": "-6.4575077059e+01", "sc50b": "-7.0000000000e+01", "scagr25": "-1.4753433061e+07",
    "scagr7": "-2.3313892548e+06", "scfxm1": "1.8416759028e+04", "scfxm2": "3.6660261565e+04",
    "scfxm3": "5.4901254550e+04", "scorpion": "1.8781248227e+03", "scrs8": "9.0429998619e+02",
    "scsd1": "8.6666666743e+00", "scsd6": "5.0500000078e+01", "scsd8": "9.0499999993e+02",
    "sctap1": "1.4122500000e+03", "sctap2": "1.7248071429e+03", "sctap3": "1.4240000000e+03",
    "seba": "1.5711600000e+04", "share1b": "-7.6589318579e+04", "share2b": "-4.1573224074e+02",
    "shell": "1.2088253460e+09", "ship04l": "1.7933245380e+06", "ship04s": "1.7987147004e+06",
    "ship08l": "1.9090552114e+06", "ship08s": "1.9200982105e+06", "ship12l": "1.4701879193e+06",
    "ship12s": "1.4892361344e+06", "sierra": "1.5394362184e+07", "stair": "-2.5126695119e+02",
    "standata": "1.2576995000e+03", "standmps": "1.4060175000e+03", "stocfor1": "-4.1131976219e+04",
    "stocfor2": "-3.9024408538e+04", "stocfor3": "-3.9976661576e+04", "truss": "4.5881584719e+05",
    "tuff": "2.9214776509e-01", "vtp.base": "1.2983146246e+05", "wood1p": "1.4429024116e+00",
    "woodw": "1.3044763331e+00",
}  # fmt: skip
# These published values leave out the constant of the file's objective, so they are not compared.
WITHOUT_CONSTANT = {"e226"}

SUFFIX = re.compile(r"\.(mps|qps|cbf|dat-s)(\.gz)?$", re.IGNORECASE)


def name_of(path: Path) -> str:
    return SUFFIX.sub("", path.name)


def natural(name: str) -> str:
    """A key that puts hinf2 before hinf13."""
    return re.sub(r"\d+", lambda number: number[0].zfill(9), name.lower())


def files(root: Path, library: Library) -> list[Path]:
    paths = (root / library.folder).glob("*")
    problems = [path for path in paths if SUFFIX.search(path.name)]
    return sorted(problems, key=lambda path: natural(name_of(path)))


def published(root: Path, library: Library) -> dict[str, str]:
    """The published entries by problem. Those of `expected.tsv` are taken unless their source is a solver's run."""
    entries = {"netlib": NETLIB, "sdplib": sdplib.PUBLISHED}.get(library.folder, {})
    listed = root / "expected.tsv"
    if not listed.exists():
        return entries
    return entries | {
        name_of(Path(row["file"])): row["value"]
        for row in csv.DictReader(listed.read_text().splitlines(), delimiter="\t")
        if row["file"].startswith(f"{library.folder}/")
        and row["source"].startswith(("published", "Nakata"))
    }
