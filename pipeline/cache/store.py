"""A stage's result as one NetCDF file: a group for each dataset, and its record as an attribute."""

from collections.abc import Mapping
from pathlib import Path

import h5netcdf
import numpy as np
import xarray as xr

from hullfatigue.cache.files import replacing
from hullfatigue.cache.record import Record
from hullfatigue.errors import InputError

FORMAT_VERSION = 1
PARTS = "complex"  # NetCDF has no complex numbers: they get this last dimension, real then imaginary


def check_format(version: int, path: Path) -> None:
    if version > FORMAT_VERSION:
        raise InputError(
            f"It is in format {version}, and this release reads up to {FORMAT_VERSION}.",
            "Upgrade hullfatigue, or use another output folder.",
            file=str(path),
        )


def write_stage(path: Path, groups: Mapping[str, xr.Dataset], record: Record) -> None:
    root = xr.Dataset(attrs={"format_version": FORMAT_VERSION, "record": record.model_dump_json()})
    with replacing(path) as temporary:
        root.to_netcdf(temporary, engine="h5netcdf")
        for name, dataset in groups.items():
            _split_complex(dataset, f"{path.name}/{name}").to_netcdf(temporary, "a", group=name, engine="h5netcdf")


def read_record(path: Path) -> Record | None:
    """None if the file is missing or cannot be read."""
    try:
        with h5netcdf.File(path, "r") as file:
            check_format(int(file.attrs["format_version"]), path)
            return Record.model_validate_json(file.attrs["record"])
    except InputError:
        raise
    except (OSError, KeyError, ValueError):
        return None


def read_group(path: Path, group: str) -> xr.Dataset:
    dataset = xr.load_dataset(path, group=group, engine="h5netcdf", decode_timedelta=False)
    for name, stored in list(dataset.data_vars.items()):
        if PARTS in stored.dims:
            dataset[name] = (
                stored.dims[:-1],
                stored.values[..., 0] + 1j * stored.values[..., 1],
                stored.attrs,
            )
    return dataset


def _split_complex(dataset: xr.Dataset, label: str) -> xr.Dataset:
    stored = dataset.copy()
    for name, array in dataset.data_vars.items():
        if array.dtype.kind in "fc" and np.isnan(array.values).any():
            raise FloatingPointError(f"{label}: {name} holds NaN, so it was not stored.")
        if array.dtype.kind == "c":
            stored[name] = (
                (*array.dims, PARTS),
                np.stack([array.values.real, array.values.imag], -1),
                array.attrs,
            )
    return stored
