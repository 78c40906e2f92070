"""Any file of columns: text, JSON, or NumPy's .npy and .npz."""

import io
import os
import zipfile
import zlib
from tokenize import TokenError
from typing import Any

import numpy as np

from dpsym.errors import InputError, LimitError
from dpsym.reading.columns import Column, Table, Vocabulary
from dpsym.reading.delimited import delimited_table
from dpsym.reading.nested import is_nested, nested_table
from dpsym.reading.octave import octave_table, saved_variables
from dpsym.reading.text import Path, decoded, read_bytes

_DAMAGE = (ValueError, OSError, EOFError, MemoryError, TokenError, zipfile.BadZipFile, zlib.error)


def read_table(path: Path, vocabulary: Vocabulary, most_bytes: int) -> Table:
    data = read_bytes(path, most_bytes)
    if data.startswith(b"\x93NUMPY") or os.fspath(path).lower().endswith(".npz"):
        return array_table(_loaded(data, most_bytes))
    text = decoded(data)
    if len(variables := saved_variables(text)) > 1:
        return octave_table(variables, vocabulary)
    return (nested_table if is_nested(text) else delimited_table)(text, vocabulary)


def _loaded(data: bytes, most_bytes: int) -> Any:
    try:
        loaded = np.load(io.BytesIO(data), allow_pickle=False)
        if isinstance(loaded, np.ndarray):
            return loaded
        if sum(member.file_size for member in loaded.zip.infolist()) <= most_bytes:
            return dict(loaded)
    except _DAMAGE:
        raise InputError("is damaged, or holds Python objects in place of numbers") from None
    raise LimitError(f"unpacks to more than the limit of {most_bytes >> 20} MB")


def _npz_column(name: str, cells: Any) -> Column:
    """A matrix of one row or column is a vector."""
    if np.ndim(cells) == 2 and 1 in cells.shape:
        cells = cells.ravel()
    return Column(name, cells, "row")


def array_table(array: Any) -> Table:
    """Of a matrix, an array with named fields, or a dictionary of arrays."""
    if isinstance(array, dict):
        return Table([_npz_column(str(name), cells) for name, cells in array.items()])
    if array.dtype.names:
        return Table([Column(name, array[name], "row") for name in array.dtype.names])
    if array.ndim != 2 or not array.size:
        raise InputError(f"has an array of shape {array.shape}, and not a table of columns")
    return Table([Column(None, cells, "row") for cells in array.T])
