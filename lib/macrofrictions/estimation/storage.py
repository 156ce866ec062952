"""Arrays on disk: NumPy's zip format with a JSON header, and never a pickle."""

import json
import os
import tempfile
import zipfile
import zlib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from ..errors import ModelError
from ..model.compiler import Array

VERSION = 1


def write(path: Path, kind: str, header: Mapping[str, Any], **arrays: Array) -> None:
    """Write a new file, whole or not at all. An existing file is never replaced."""
    if path.exists():
        raise ModelError(f"{path} already exists. Choose another name, or delete it yourself.")
    text = json.dumps({"format": f"macrofrictions {kind}", "version": VERSION, **header})
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=path.parent, prefix=".part-") as folder:
            draft = Path(folder) / path.name
            with draft.open("wb") as file:
                np.savez_compressed(file, allow_pickle=False, header=np.array(text), **arrays)
                file.flush()
                os.fsync(file.fileno())
            draft.replace(path)
    except OSError as error:
        raise ModelError(f"Cannot write {path}: {error.strerror}.") from None


def read(path: Path, kind: str) -> tuple[dict[str, Any], dict[str, Array]]:
    """Return a file's header and arrays."""
    try:
        with path.open("rb") as file, np.load(file, allow_pickle=False) as stored:
            arrays = dict(stored)
        header = json.loads(str(arrays.pop("header")))
        found, version = header.pop("format"), header.pop("version")
    except OSError as error:
        raise ModelError(f"Cannot read {path}: {error.strerror}.") from None
    except (ValueError, KeyError, TypeError, EOFError, zipfile.BadZipFile, zlib.error):
        raise ModelError(f"{path} is damaged, or is not a {kind} file.") from None
    if found != f"macrofrictions {kind}":
        raise ModelError(f"{path} is a '{found}' file, not a {kind} file.")
    if version != VERSION:
        raise ModelError(f"{path} has format version {version}. Upgrade macrofrictions to read it.")
    return header, arrays
