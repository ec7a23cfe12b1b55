"""What each channel measures, and where its electrodes are."""

from pathlib import Path

import mne
import numpy as np
import pytest
from numpy.testing import assert_allclose

from support import FORTY, cap, field, miss, noise, positions, pulse, refusal, run, write_positions, write_table

PLACES = positions(cap())
NUMBERED = [f"ch{at}" for at in range(len(FORTY))]


def placed_by(table, names=FORTY):
    write_table("x.csv", names, noise((len(names), 30), 1e-6))
    said = run(["export", "x.csv", "--sensors", table, "--out", "x-ave.fif"])["said"]
    return positions(mne.read_evokeds("x-ave.fif", 0).info), said


@pytest.mark.parametrize("scheme", ["chain", "sides"])
def test_pairs_and_mixed_references_go_into_the_lead_field(scheme):
    potential = dict(zip(FORTY, field(cap()), strict=True))
    if scheme == "chain":
        pairs = list(zip(FORTY, FORTY[1:], strict=False))
    else:
        pairs = [(name, "TP10" if place[0] < 0 else "TP9") for name, place in zip(FORTY[:-2], PLACES, strict=False)]
    write_table("x.csv", [f"{a}-{b}" for a, b in pairs], pulse([potential[a] - potential[b] for a, b in pairs]))
    write_positions("x.tsv", FORTY, PLACES)
    found = run("fit x.csv --sensors x.tsv --time 100")
    assert miss(found) < 3
    assert found["gof_percent"] > 99.5


def test_a_reference_without_a_position_takes_its_standard_one():
    average = mne.EvokedArray(pulse(field(cap())), cap(), tmin=-0.1)
    cathodes = ["TP10" if place[0] < 0 else "TP9" for place in PLACES[:-2]]
    mne.set_bipolar_reference(average, FORTY[:-2], cathodes).save("x-ave.fif")
    found = run("fit x-ave.fif --time 100")
    assert miss(found) < 5
    assert found["gof_percent"] > 99


def test_a_laplacian_is_refused():
    average = mne.EvokedArray(pulse(field(cap())), cap(), tmin=-0.1)
    mne.preprocessing.compute_current_source_density(average).save("x-ave.fif")
    assert "current source density" in refusal("fit x-ave.fif --time 100").lower()


@pytest.mark.parametrize(("space", "axes"), [("CapTrak", np.eye(3)), ("CTF", [[0, -1, 0], [1, 0, 0], [0, 0, 1]])])
def test_the_space_in_a_bids_name_sets_the_axes(space, axes):
    table = f"sub-2_space-{space}_electrodes.tsv"
    write_positions(table, NUMBERED, PLACES @ np.array(axes))
    assert_allclose(placed_by(table, NUMBERED)[0], PLACES, atol=1e-6)


def test_mni_positions_are_put_in_the_head_frame():
    in_mni = mne.channels.make_standard_montage("fsaverage_1005").get_positions()["ch_pos"]
    write_positions("sub-2_space-fsaverage_electrodes.tsv", NUMBERED, [1000 * in_mni[name] for name in FORTY])
    assert_allclose(placed_by("sub-2_space-fsaverage_electrodes.tsv", NUMBERED)[0], PLACES, atol=1.5e-3)


def test_axes_are_told_by_names_or_else_get_a_warning():
    nose_first = PLACES[:, [1, 0, 2]] * [1, -1, 1]
    write_positions("named.tsv", FORTY, nose_first)
    assert_allclose(placed_by("named.tsv")[0], PLACES, atol=1e-6)
    write_positions("numbered.tsv", NUMBERED, nose_first)
    assert "Nothing tells the frame" in placed_by("numbered.tsv", NUMBERED)[1]


@pytest.mark.parametrize("ending", ["txt", "locs"])
def test_angles_give_the_directions_that_mne_reads(ending):
    x, y, z = (PLACES - [0, 0.015, 0.04]).T
    down, around = np.degrees([np.arctan2(np.hypot(x, y), z), np.arctan2(y, x)]).round().astype(int)
    if ending == "txt":
        write_positions("cap.txt", FORTY, np.column_stack([down, around]), "Site Theta Phi")
    else:
        rows = zip(range(1, 41), 90 - around, down / 180, FORTY, strict=True)
        Path("cap.locs").write_text("".join("{} {} {} {}\n".format(*row) for row in rows))
    theirs = mne.channels.read_custom_montage(f"cap.{ending}").get_positions()["ch_pos"]
    ours = placed_by(f"cap.{ending}")[0]
    assert_allclose(ours - ours.mean(0), (own := np.array([theirs[n] for n in FORTY])) - own.mean(0), atol=1e-4)


@pytest.mark.parametrize("name", ["biosemi128", "biosemi256", "GSN-HydroCel-128", "GSN-HydroCel-65_1.0"])
def test_makers_caps_are_known_by_their_names(name):
    names = mne.channels.make_standard_montage(name).ch_names
    write_table("x.csv", names, pulse(field(cap(names, name), [-45, 0, 70])))
    assert miss(run("fit x.csv --time 100"), [-45, 0, 70]) < 20


@pytest.mark.parametrize(
    ("places", "word"),
    [
        (PLACES * [-1, 1, 1], "mirrored"),
        (PLACES * 2, "size of a head"),
        (np.vstack([PLACES[:9], [0, 0, 0.04], PLACES[10:]]), "Cz"),
        (np.vstack([PLACES[:9], PLACES[17], PLACES[10:]]), "Cz"),
    ],
)
def test_impossible_caps_are_refused(places, word):
    write_table("x.csv", FORTY, pulse(field(cap())))
    write_positions("x.tsv", FORTY, 1000 * places, "name x_mm y_mm z_mm")
    assert word in refusal("fit x.csv --sensors x.tsv --time 100")


@pytest.mark.parametrize(("scale", "word"), [(1e6, "too large"), (1e-6, "too small")])
def test_signals_of_impossible_size_get_a_warning(scale, word):
    write_table("x.csv", FORTY, pulse(field(cap())), scale=scale)
    assert word in run("fit x.csv --time 100")["said"]
