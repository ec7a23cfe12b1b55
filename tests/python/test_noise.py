"""The noise is shrunk inside the data's rank, scaled by the trials, and taken from an empty room."""

import json

import mne
import numpy as np
import pytest
from numpy.testing import assert_allclose

from support import FORTY, RATE, cap, field, fields, helmet, miss, noise, pulse, refusal, run, session

EPOCHS = "--event go --epoch -200,300 --baseline -200,0"
MEAN_POWER = "--set magnitude=false"


def mean_of_map(command):
    run(f"{command} --grid 15 --map map.csv")
    return np.loadtxt("map.csv", delimiter=",", skiprows=1)[:, 3].mean()


@pytest.mark.parametrize("kind", ["ave", "epo"])
def test_dspm_of_pure_noise_is_one_however_many_trials(kind):
    epochs = mne.EpochsArray(noise((25, len(FORTY), 300), 2e-6), cap())
    (epochs.average() if kind == "ave" else epochs).save(f"x-{kind}.fif")
    mne.Covariance(np.eye(len(FORTY)) * 4e-12, FORTY, [], [], 10000).save("x-cov.fif")
    assert_allclose(mean_of_map(f"scan x-{kind}.fif --cov x-cov.fif --method dspm {MEAN_POWER}"), 1, rtol=0.1)


@pytest.mark.parametrize("noise_option", ["", "--noise-window -200,0"])
@pytest.mark.parametrize("number", ["single", "short"])
def test_interpolated_channels_lower_the_rank(noise_option, number):
    raw = session(strength=3)
    raw.info["bads"] = ["C3", "FC5", "CP1", "P4"]
    raw.interpolate_bads(origin=(0, 0.01, 0.04))
    if number == "short":
        for channel in raw.info["chs"]:
            channel["cal"] = 2e-8
    raw.save("x_raw.fif", fmt=number)
    found = run(f"scan x_raw.fif {EPOCHS} {noise_option} --method lcmv --reg 0.001")
    assert "fill 35 of 39 dimensions" in found["said"]
    assert miss(found) < 10


def test_a_short_average_shows_its_rank_too():
    average = mne.EvokedArray(pulse(field(cap())) + noise((len(FORTY), 61), 2e-7), cap(), tmin=-0.1)
    average.info["bads"] = ["C3", "FC5", "CP1", "P4"]
    average.interpolate_bads(origin=(0, 0.01, 0.04)).save("x-ave.fif")
    found = run("scan x-ave.fif --method lcmv")
    assert "fill 35 of 39 dimensions" in found["said"]
    assert miss(found) < 10


def test_whole_data_keep_their_rank():
    session().filter(None, 20).save("x_raw.fif")
    assert "These data fill" not in run(f"scan x_raw.fif {EPOCHS} --method lcmv")["said"]


def disturbed_average():
    """A response beside a far stronger source that is always on, with 60 samples of baseline for 102 channels."""
    info = helmet(3)
    data = noise((102, 121), 2e-13) + np.outer(field(info, [30, -30, 70]), noise(121, 4, seed=2))
    data[:, 40:101] += pulse(field(info))
    return mne.EvokedArray(data, info, tmin=-0.3)


def test_a_short_noise_window_keeps_its_correlations():
    disturbed_average().save("x-ave.fif")
    assert miss(run("scan x-ave.fif --as-is --method dipole --time 110")) > 40
    assert miss(run("scan x-ave.fif --as-is --method dipole --time 100 --noise-window -300,0")) < 5


def test_a_covariance_of_few_samples_is_shrunk_and_one_of_many_is_not():
    average = disturbed_average()
    average.save("x-ave.fif")
    mne.Covariance(np.cov(average.data[:, :20]), average.ch_names, [], [], 19).save("few-cov.fif")
    found = run("fit x-ave.fif --cov few-cov.fif --time 100")
    assert "shrunk by" in found["said"]
    assert miss(found) < 5
    mne.Covariance(np.cov(noise((102, 2000), 2e-13)), average.ch_names, [], [], 1999).save("many-cov.fif")
    assert "shrunk" not in run("fit x-ave.fif --cov many-cov.fif --time 100")["said"]


def room_noise(seed, samples):
    info = helmet(3)
    patterns = fields(info, [[50, 20, 60], [0, -50, 70]], [[0, 100, 0], [100, 0, 0]])
    return noise((102, samples), 5e-13, seed) + patterns @ noise((2, samples), 1, seed + 1)


def test_an_empty_room_gives_the_noise():
    mne.io.RawArray(room_noise(1, 30 * RATE), helmet(3)).save("emptyroom_raw.fif")
    mne.EvokedArray(room_noise(5, 400) / 4, helmet(3), nave=16).save("rest-ave.fif")
    assert_allclose(
        mean_of_map(f"scan rest-ave.fif --as-is --empty-room emptyroom_raw.fif --method dspm {MEAN_POWER}"),
        1,
        rtol=0.15,
    )

    mne.EvokedArray(room_noise(5, 61) + pulse(field(helmet(3))), helmet(3), tmin=-0.1).save("x-ave.fif")
    assert miss(run("scan x-ave.fif --as-is --method sloreta")) > 30
    found = run("scan x-ave.fif --cov emptyroom_raw.fif")
    assert miss(found) < 5
    assert found["scenario"]["data"]["needs"] == ["empty_room"]
    with open("s.json", "w") as file:
        json.dump(found["scenario"], file)
    assert run("run s.json --data emptyroom_raw.fif x-ave.fif")["peaks"] == found["peaks"]
    assert "empty-room" in refusal("run s.json --data x-ave.fif")


def test_a_channel_that_the_empty_room_lacks_is_left_out_and_a_room_of_other_sensors_is_refused():
    names = helmet(3).ch_names
    room = mne.io.RawArray(room_noise(1, 2000), helmet(3))
    room.copy().drop_channels([names[4]]).save("room_raw.fif")
    room.pick(names[:20]).save("other_raw.fif")
    mne.EvokedArray(room_noise(5, 61) + pulse(field(helmet(3))), helmet(3), tmin=-0.1).save("x-ave.fif")
    found = run("fit x-ave.fif --time 100 --empty-room room_raw.fif")
    assert f"lacks them: {names[4]}." in found["said"]
    assert miss(found) < 5
    assert "most channels" in refusal("fit x-ave.fif --time 100 --empty-room other_raw.fif")
