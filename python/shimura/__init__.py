"""Equations of Shimura curves X_0^D(N) and their Atkin-Lehner quotients.

Each command of the program `shimura` is a function, and each field of its record an attribute:

>>> import shimura
>>> shimura.equation("91/7").genus
3
"""

from . import models, results
from .commands import (
    batch,
    certificate,
    cm,
    count,
    equation,
    expansion,
    explain,
    fibre,
    hecke,
    identify,
    igusa,
    info,
    kurihara,
    points,
    surface,
    verify,
)
from .commands import list as list
from .commands import map as map
from .errors import CheckFailed, Error, InvalidInput, OutOfReach

# `list` and `map` are left out, so that `from shimura import *` hides no builtin.
__all__ = [
    "CheckFailed",
    "Error",
    "InvalidInput",
    "OutOfReach",
    "batch",
    "certificate",
    "cm",
    "count",
    "equation",
    "expansion",
    "explain",
    "fibre",
    "hecke",
    "identify",
    "igusa",
    "info",
    "kurihara",
    "models",
    "points",
    "results",
    "surface",
    "verify",
]
