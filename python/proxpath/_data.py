"""Users' numbers, vectors and matrices, in the forms that the extension takes. Nothing is rounded."""

from __future__ import annotations

import json
import numbers
import os
import warnings
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from . import _native

Array: TypeAlias = NDArray[np.float64]
Number: TypeAlias = float | int | Fraction | Decimal | str
Path: TypeAlias = str | os.PathLike[str]

#: Every whole number up to this size is a double.
WHOLE_DOUBLES = 2**53
#: The options whose values are numbers, and so may be of any kind that `number` takes.
NUMERIC_OPTIONS = {
    "eps",
    "beta",
    "t0",
    "eta",
    "sigma",
    "delta",
    "nu",
    "radius",
    "time_limit",
    "loosen",
    "tol",
}


class ProxpathWarning(UserWarning):
    """An answer or a problem is not quite what was asked for; the message says how."""


def warn(message: str) -> None:
    warnings.warn(message, ProxpathWarning, stacklevel=3)


def number(name: str, value: Any) -> float | str | Fraction:
    if isinstance(value, float | str | Fraction):
        return value
    if isinstance(value, np.ndarray) and value.ndim == 0:
        return number(name, value[()])
    if isinstance(value, numbers.Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    if isinstance(value, np.bool_):
        return float(value)
    if not hasattr(value, "as_integer_ratio"):
        raise TypeError(f"{name} holds {value!r}, which is not a real number")
    try:
        return Fraction(*value.as_integer_ratio())
    except (OverflowError, ValueError):
        return float(value)


def array(value: Any) -> NDArray[Any]:
    # Left to itself, numpy would turn the floats of a mixed list into strings, or its integers into floats.
    if isinstance(value, list | tuple):
        return np.array(value, dtype=object)
    return np.asarray(value.toarray() if sparse.issparse(value) else value)


def values(name: str, flat: NDArray[Any]) -> _native.Vector:
    kind = flat.dtype.kind
    is_short = kind in "biu" and (np.abs(flat.astype(float)) < WHOLE_DOUBLES).all()
    if is_short or kind == "f" and flat.itemsize <= 8:
        return flat.astype(np.float64).tobytes()
    return [number(name, value) for value in flat]


def line(name: str, value: Any, length: int | None = None) -> NDArray[Any]:
    """A vector, which may be given as a row or a column. A scalar stands for `length` copies."""
    found = array(value)
    if found.ndim == 0 and length is not None:
        return np.broadcast_to(found, length)
    if found.ndim > 2 or found.ndim == 2 and 1 not in found.shape:
        raise ValueError(f"{name} must be a vector, and has the shape {found.shape}")
    if length is not None and found.size != length:
        raise ValueError(f"{name} must have the length {length}, not {found.size}")
    return found.ravel()


def vector(name: str, value: Any, length: int | None = None) -> _native.Vector:
    flat = line(name, value, length)
    found = values(name, flat)
    for place in np.flatnonzero(np.not_equal(flat, flat)):
        raise ValueError(f"{name}[{place}] is NaN")
    return found


def matrix(name: str, value: Any, columns: int | None = None) -> _native.Matrix:
    """The nonzero entries. A vector is one row, and an empty list has no rows."""
    if sparse.issparse(value):
        listed = value.reshape(1, -1).tocoo() if value.ndim == 1 else value.tocoo()
        shape, i, j, entries = listed.shape, listed.row, listed.col, listed.data
    else:
        dense = array(value)
        if dense.shape == (0,):
            dense = np.zeros((0, columns or 0))
        if dense.ndim > 2 or dense.ndim == 1 and np.ndim(dense[0]) > 0:
            raise ValueError(f"{name} must be a matrix, with rows of one length")
        dense = np.atleast_2d(dense)
        i, j = np.nonzero(dense != 0)
        shape, entries = dense.shape, dense[i, j]
    if columns is not None and shape[1] != columns:
        raise ValueError(f"{name} has the shape {shape}, for {columns} variables")
    rows, places = i.astype(np.int64).tobytes(), j.astype(np.int64).tobytes()
    return name, shape, rows, places, values(name, entries)


def options(given: Mapping[str, Any]) -> dict[str, Any]:
    found = {key: value for key, value in given.items() if value is not None}
    if "digits" in found and "eps" in found:
        raise ValueError("give digits or eps, not both")
    for key in NUMERIC_OPTIONS & found.keys():
        found[key] = number(key, found[key])
    if "x0" in found:
        found["x0"] = values("x0", array(found["x0"]).ravel())
    if "start" in found:
        start = found["start"]
        start = start if isinstance(start, Mapping) else {"x": start}
        x, dual = vector("start", start.get("x")), start.get("dual")
        found["start"] = x, None if dual is None else vector("dual", dual)
    return found


def to_json(value: Any) -> str:
    """JSON text that spells each number exactly, and each sparse matrix by its entries."""
    return json.dumps(_plain("it", value))


def _plain(name: str, value: Any) -> Any:
    if value is None or isinstance(value, bool | str):
        return value
    if isinstance(value, Mapping):
        return {str(key): _plain(str(key), item) for key, item in value.items()}
    if sparse.issparse(value) and value.ndim == 2:
        listed = value.tocsr().tocoo()
        keys = {"rows": listed.row, "columns": listed.col, "values": listed.data}
        return _plain(name, {"shape": listed.shape, **keys})
    if isinstance(value, list | tuple | range):
        return [_plain(name, item) for item in value]
    if isinstance(value, numbers.Integral) and abs(int(value)) < WHOLE_DOUBLES:
        return int(value)
    if not isinstance(value, np.generic) and array(value).ndim > 0:
        found = array(value)
        whole = found.astype(int) if found.dtype == bool else found
        return _plain(name, whole.tolist())
    return _native.spelling(number(name, value))


def doubles(raw: bytearray) -> Array:
    return np.frombuffer(raw, dtype=np.float64)
