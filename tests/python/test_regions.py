"""A region's time course on the cortex, against MNE-Python's `mean_flip`."""

import gzip
import io
from pathlib import Path

import mne
import numpy as np
import pytest
from numpy.testing import assert_allclose

from support import cap, execute, field, noise, pulse, run

ASSETS = Path(__file__).parents[2] / "assets"


def sections(name, types):
    """The first sections of an asset; assets/README.md gives the layout."""
    file = io.BytesIO(gzip.decompress((ASSETS / name).read_bytes()))
    for own in map(np.dtype, types):
        count = int.from_bytes(file.read(4), "little")
        yield np.frombuffer(file.read(count * own.itemsize), own)


def series(options):
    printed = execute(f"series x-ave.fif --method mne --head fitted --space cortex {options}").stdout
    return printed.splitlines()[0].split(",")[1:], np.loadtxt(io.StringIO(printed), delimiter=",", skiprows=1).T[1:]


@pytest.mark.parametrize("region", ["postcentral-lh", "parsopercularis-lh"])
def test_a_region_is_the_mean_of_its_vertices_with_the_signs_of_mne(region):
    mne.EvokedArray(pulse(field(cap())) + noise((40, 61), 2e-7), cap(), tmin=-0.1).save("x-ave.fif")
    for name in ["map.csv", "map.stc"]:
        run(f"scan x-ave.fif --method mne --head fitted --space cortex --map {name}")
    left = mne.read_source_estimate("map").vertices[0]
    places_mm = np.loadtxt("map.csv", delimiter=",", skiprows=1)[: len(left), :3]
    names, by_region = series("--regions")

    *_, numbers = sections("atlas.bin", ["<f4", "<u2", "u1", "u1"])
    inside = numbers[left] == names.index(region) + 1
    _, by_vertex = series(" ".join(f"--at {x},{y},{z}" for x, y, z in places_mm[inside]))

    triangles, white = (own.reshape(-1, 3) for own in sections("cortex.bin", ["<u2", "<i2"]))
    surface = mne.surface.complete_surface_info({"rr": white / 1e5, "tris": triangles.astype(int)})
    half = {"nn": surface["nn"], "vertno": left}
    signs = mne.label_sign_flip(mne.Label(left[inside], hemi="lh"), [half, half])
    assert 0.2 < np.mean(signs < 0) < 0.8
    expected = np.mean(signs[:, None] * by_vertex, axis=0)
    assert_allclose(by_region[names.index(region)], expected, atol=0.001 * np.abs(expected).max())
