"""The ways to name the cones of `Problem.conic`."""

from __future__ import annotations

import operator
from collections.abc import Iterable, Mapping
from typing import Any

from . import _data, _native

#: The name of each cone, under those that other solvers give it.
NAMES = {
    "zero": ["z", "ZeroConeT"],
    "nonnegative": ["nonneg", "l", "NonnegativeConeT"],
    "lorentz": ["soc", "q", "SecondOrderConeT"],
    "psd": [],
    "exp": ["ep", "ExponentialConeT"],
    "power": ["pow", "p", "PowerConeT"],
}
#: Under these names, Clarabel and SCS scale a triangle by the root of 2.
SCALED = ["s", "PSDTriangleConeT"]


def cones(given: Iterable[Any] | Mapping[str, Any]) -> list[_native.Cone]:
    if isinstance(given, Mapping):
        pairs = [pair for key in _in_order(given) for pair in _group(key, given[key])]
    else:
        pairs = [_pair(cone) for cone in given]
    return [_cone(name, size) for name, size in pairs]


def _name(given: Any) -> str:
    if given in SCALED:
        raise ValueError(
            f"the rows of {given!r} are scaled by the root of 2, which rounds them; "
            "give the lower triangle as it is, row by row, as ('psd', size)"
        )
    for name, others in NAMES.items():
        if given == name or given in others:
            return name
    raise ValueError(f"{given!r} names no cone; use one of {', '.join(NAMES)}")


def _in_order(given: Mapping[str, Any]) -> list[str]:
    """The keys of a dictionary like SCS's, in SCS's order of the rows."""
    used = [key for key, sizes in given.items() if _data.array(sizes).any()]
    return sorted(used, key=lambda key: list(NAMES).index(_name(key)))


def _group(key: str, sizes: Any) -> list[tuple[str, Any]]:
    if _name(key) == "exp":
        return [(key, 3)] * sizes
    return [(key, size) for size in _data.array(sizes).ravel()]


def _pair(cone: Any) -> tuple[Any, Any]:
    if isinstance(cone, str):
        return cone, None
    if isinstance(cone, tuple | list) and len(cone) in (1, 2):
        return cone[0], cone[1] if len(cone) == 2 else None
    return type(cone).__name__, getattr(cone, "α", getattr(cone, "dim", None))


def _cone(given: Any, size: Any) -> _native.Cone:
    name = _name(given)
    if name == "exp":
        if size not in (None, 3):
            raise ValueError(f"an exponential cone has 3 rows, not {size!r}")
        return name, 3, None
    if size is None:
        needs = "alpha" if name == "power" else "size"
        raise ValueError(f"give the cone as a pair, ({given!r}, {needs})")
    if name == "power":
        return name, 3, _data.number("alpha", size)
    if not 0 <= operator.index(size) < 2**32:
        raise ValueError(f"a cone cannot have the size {size}")
    return name, operator.index(size), None
