"""On noise of every kind, the default analysis gives p < 0.05 about 5 times in 100."""

from functools import cache

import mne
import numpy as np
import pytest
from scipy.stats import binom

from planting import ROUNDS, head
from support import RATE, real, run


@cache
def real_eeg():
    run(["export", real("eeglab/attention.set"), "--sensors", real("eeglab/attention.locs"), "--out", "e_raw.fif"])
    return mne.io.read_raw_fif("e_raw.fif", preload=True).set_annotations(None)


def chance_events(random, raw, count):
    """A second or more apart, so that no two epochs share a sample."""
    second = int(raw.info["sfreq"])
    slack = np.sort(random.integers(0, raw.n_times - (count + 3) * second, count))
    return np.column_stack([slack + second * np.arange(1, count + 1), [0] * count, [1] * count])


def trials(random, kind):
    head(kind).save_session(random, 20, [])
    return "x_raw.fif"


def trials_of_real_eeg(random, _):
    mne.Epochs(real_eeg(), chance_events(random, real_eeg(), 40)).save("x-epo.fif", overwrite=True)
    return "x-epo.fif"


def rhythm_in_trials(random, kind):
    return trials(random, kind) + " --method dics --frequencies 17,23"


def average(random, kind, start=-0.2):
    mne.EvokedArray(head(kind).noise(random, 141) / 8, head(kind).info, start, nave=64).save(
        "x-ave.fif", overwrite=True
    )
    return "x-ave.fif"


def average_of_real_eeg(random, _):
    mne.Epochs(real_eeg(), chance_events(random, real_eeg(), 40)).average().save("x-ave.fif", overwrite=True)
    return "x-ave.fif"


def average_with_covariance(random, kind):
    head(kind).covariance().save("x-cov.fif", overwrite=True)
    return average(random, kind) + " --cov x-cov.fif"


def average_with_empty_room(random, kind):
    """The room lacks the brain's noise."""
    levels = np.diag(head(kind).mixing[:, -len(head(kind).root) :])[:, None]
    room = mne.io.RawArray(levels * random.normal(size=(len(levels), 10 * RATE)), head(kind).info)
    room.save("room_raw.fif", overwrite=True)
    return average(random, kind) + " --empty-room room_raw.fif"


def average_with_assumed_noise(random, kind):
    return average(random, kind, start=0)


def ongoing_with_assumed_noise(random, kind):
    mne.io.RawArray(head(kind).noise(random, 20 * RATE), head(kind).info).save("x_raw.fif", overwrite=True)
    return "x_raw.fif"


def ongoing_with_covariance(random, kind):
    head(kind).covariance().save("x-cov.fif", overwrite=True)
    return ongoing_with_assumed_noise(random, kind) + " --cov x-cov.fif"


def ongoing_rhythm(random, kind):
    return ongoing_with_assumed_noise(random, kind) + " --method dics --frequencies 17,23"


@pytest.mark.parametrize(
    "noise",
    [
        trials,
        trials_of_real_eeg,
        rhythm_in_trials,
        average,
        average_of_real_eeg,
        average_with_covariance,
        average_with_empty_room,
        average_with_assumed_noise,
        ongoing_with_assumed_noise,
        ongoing_with_covariance,
        ongoing_rhythm,
    ],
)
def test_noise_seldom_stands_out(noise):
    p_values = []
    for seed in range(6 * ROUNDS):
        kind = "meg" if noise is average_with_empty_room or seed % 3 == 0 else "eeg"
        found = run(f"scan {noise(np.random.default_rng(seed), kind)} --grid 20")
        assert found["clear"] == (found["p_value"] < 0.01)
        assert found["clear"] or found["sources"] == "none"
        p_values.append(found["p_value"])
    counts = {level: int(np.sum(np.less(p_values, level))) for level in [0.01, 0.05, 0.5]}
    print(f"\n{noise.__name__}: of {len(p_values)}, under each p-value {counts}")
    for level in [0.01, 0.05]:
        assert counts[level] <= binom.ppf(0.999, len(p_values), level)


def test_a_real_empty_room_is_not_clear():
    for options in [[], ["--as-is"], ["--method", "dipole"], ["--method", "sloreta"]]:
        assert not run(["scan", real("empty-room_raw.fif"), "--grid", "15", *options])["clear"]
