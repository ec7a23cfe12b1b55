"""The digitised head is used by default, and a subject's surfaces bring their conductivities."""

import re

import mne
import numpy as np
import pytest

from support import FORTY, cap, field, miss, noise, positions, pulse, real, run


@pytest.mark.parametrize("scale", [0.65, 1.1])
def test_the_template_takes_the_size_of_the_head_and_holds_the_sources(scale):
    info = mne.create_info(FORTY, 200, "eeg")
    places = dict(zip(FORTY, scale * positions(cap()), strict=True))
    info.set_montage(mne.channels.make_dig_montage(places, coord_frame="head"))
    source = scale * np.array([-40, 5, 75])
    mne.EvokedArray(pulse(field(info, source)) + noise((40, 61), 1e-7), info, tmin=-0.1).save("x-ave.fif")
    found = run("scan x-ave.fif --map map.csv")
    assert miss(found, source) < 6
    assert abs(int(re.search(r"template.*scaled to (\d+) %", found["said"])[1]) - 100 * scale) <= 3
    points = np.loadtxt("map.csv", delimiter=",", skiprows=1)[:, :3]
    depths = np.linalg.norm(points[:, None] - 1000 * positions(info), axis=2).min(axis=1)
    assert depths.min() > 6 * scale


def test_the_default_grid_lies_in_the_real_subjects_skull():
    run(["scan", real("audvis-ave.fif.gz"), "--method", "lcmv", "--space", "brain", "--grid", 8, "--map", "map.csv"])
    points = np.loadtxt("map.csv", delimiter=",", skiprows=1)[:, :3] / 1000
    to_mri = mne.transforms._ensure_trans(mne.read_trans(real("audvis-trans.fif")), "head", "mri")
    outer_skull = mne.read_bem_surfaces(real("audvis-bem.fif"), s_id=3)
    assert mne.surface._CheckInside(outer_skull)(mne.transforms.apply_trans(to_mri, points)).mean() > 0.95


def test_stored_conductivities_are_used():
    ball = mne.surface._get_ico_surface(2)
    shells = [{"rr": [0, 15, 40] + radius * ball["rr"], "tris": ball["tris"]} for radius in [80, 86, 95]]
    mne.write_bem_surfaces("x-bem.fif", mne.bem._surfaces_to_bem(shells, [1, 3, 4], [0.2, 0.05, 0.4]))
    mne.write_trans("x-trans.fif", mne.transforms.Transform("head", "mri"))
    mne.EvokedArray(pulse(field(cap())), cap(), tmin=-0.1).save("x-ave.fif")
    fit = "fit x-ave.fif --bem x-bem.fif --trans x-trans.fif --time 100"
    stored = run(fit)["position_mm"]
    assert miss(run(f"{fit} --conductivities 0.2,0.05,0.4"), stored) < 0.01
    assert miss(run(f"{fit} --conductivities 0.3,0.006,0.3"), stored) > 3
