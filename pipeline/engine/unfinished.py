"""Pieces of a stage's work, kept until the stage is done, so that a run that stops loses none of them."""

import hashlib
import shutil
import zipfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from hullfatigue.meshes.geometry import Array
from hullfatigue.storage.files import replacing
from hullfatigue.storage.netcdf import FORMAT_VERSION
from hullfatigue.storage.outputs import OWN
from hullfatigue.storage.record import Recipe

UNFINISHED = Path(OWN, "unfinished")
SUB_MODELS = Path(OWN, "sub-models")  # these are kept for later runs too


@dataclass(frozen=True)
class Unfinished:
    folder: Path

    @classmethod
    def of(cls, run_folder: Path, recipe: Recipe) -> "Unfinished":
        return cls(run_folder / UNFINISHED / _name(f"{FORMAT_VERSION} {recipe.model_dump_json()}".encode()))

    def load(self, key: bytes) -> list[Array] | None:
        """None if there is no such piece, or its checksum fails."""
        try:
            with self._path(key).open("rb") as file, np.load(file, allow_pickle=False) as arrays:
                return [arrays[f"arr_{index}"] for index in range(len(arrays))]
        except (OSError, ValueError, EOFError, KeyError, NotImplementedError, zipfile.BadZipFile):
            return None

    def save(self, key: bytes, arrays: Sequence[Array]) -> None:
        with replacing(self._path(key)) as path:
            np.savez(path, *arrays)

    def keep_only(self, keys: Sequence[bytes]) -> None:
        for path in set(self.folder.glob("*.npz")) - set(map(self._path, keys)):
            path.unlink()

    def discard(self) -> None:
        shutil.rmtree(self.folder, ignore_errors=True)

    def _path(self, key: bytes) -> Path:
        return self.folder / f"{_name(key)}.npz"


def _name(key: bytes) -> str:
    return hashlib.sha256(key).hexdigest()[:24]
