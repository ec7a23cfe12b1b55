"""Bad channels are found, spoilt trials rejected, the mains notched, and blinks and heartbeat removed."""

import mne
import numpy as np
import pytest
from numpy.testing import assert_allclose

from support import FORTY, RATE, cap, copy_of, field, fields, miss, noise, positions, real, refusal, run, session

EPOCHS = "--event go --epoch -200,300 --baseline -200,0"


def bumps(onsets, width, samples):
    times = np.arange(samples) / RATE
    return sum(np.exp(-(((times - onset) / width) ** 2)) for onset in onsets)


def with_artefacts(raw):
    """Blinks at any time, and a heart at about 70 a minute."""
    random = np.random.default_rng(7)
    places = positions(raw.info)
    eyes = np.exp(-np.linalg.norm(places - [0, 0.11, 0.02], axis=1) / 0.035)
    blinks = np.outer(4e-4 * eyes, bumps(random.uniform(1, 60, 18), 0.07, raw.n_times))
    heart = np.outer(places @ [3e-4, 0, -2e-4], bumps(np.cumsum(random.normal(0.86, 0.03, 72)), 0.012, raw.n_times))
    return mne.io.RawArray(raw.get_data() + blinks + heart, raw.info).set_annotations(raw.annotations)


def test_ica_removes_blinks_and_heartbeat_and_keeps_the_response():
    clean = session(60, strength=2)
    with_artefacts(clean).save("x_raw.fif")
    clean.save("clean_raw.fif")
    wanted = copy_of("clean_raw.fif", "--band", "1,40").get_data()
    before = copy_of("x_raw.fif", "--band", "1,40").get_data()
    after = copy_of("x_raw.fif", "--band", "1,40", "--ica").get_data()
    assert np.abs(after - wanted).max() < np.abs(before - wanted).max() / 8

    found = run(f"fit x_raw.fif {EPOCHS} --ica --noise-window -200,0 --time 100")
    assert found["said"].count("(eyes)") == found["said"].count("(heart)") == 1
    assert miss(found) < 5
    assert_allclose(found["amplitude_nam"], 102, rtol=0.1)


def test_a_response_that_looks_like_an_artefact_stays():
    raw = session(60, strength=0)
    response = np.outer(field(cap()), 10 * bumps(np.arange(1, 61) + 0.1, 0.01, raw.n_times))
    frontal = np.outer(fields(cap(), [[0, 70, 40]], [[0, 500, 0]]), bumps(np.arange(1, 61, 4) + 0.3, 0.06, raw.n_times))
    marks = raw.annotations + mne.Annotations(np.arange(1, 61, 4), 0, "rare")
    mne.io.RawArray(raw.get_data() + response + frontal, cap()).set_annotations(marks).save("x_raw.fif")
    assert "None of the 20" in run(f"fit x_raw.fif {EPOCHS} --ica --time 100")["said"]


def test_chosen_components_are_removed_and_impossible_ones_refused():
    session().save("x_raw.fif")
    copy = copy_of("x_raw.fif", "--ica-remove", "2,5", "--ica-components", "6")
    assert np.linalg.matrix_rank(copy.get_data(), tol=1e-8) == len(FORTY) - 3
    assert "use 1 to 6" in refusal("export x_raw.fif --ica-remove 7 --ica-components 6 --out x.csv")
    run(f"export x_raw.fif {EPOCHS} --out x-ave.fif")
    assert "average" in refusal("fit x-ave.fif --time 100 --ica")


def test_the_blinks_of_a_real_recording():
    path = real("eeglab/attention.set")
    largest = [np.abs(copy_of(path, "--band", "1,60", *more).get_data("FPz")).max() for more in [[], ["--ica"]]]
    assert largest[0] > 350e-6
    assert largest[1] < 75e-6


@pytest.mark.parametrize("is_cut", [False, True])
def test_the_same_trials_are_rejected_as_by_mne(is_cut):
    raw = with_artefacts(session(60)).set_eeg_reference()
    events = mne.events_from_annotations(raw)[0]
    epochs = mne.Epochs(raw, events, tmin=-0.2, tmax=0.3, baseline=None, preload=True)
    (epochs if is_cut else raw).save("x-epo.fif" if is_cut else "x_raw.fif")
    source = "x-epo.fif" if is_cut else "x_raw.fif --event go --epoch -200,300"
    run(f"export {source} --reject 80uV --out x-ave.fif")
    ours, theirs = mne.read_evokeds("x-ave.fif", 0), epochs.drop_bad({"eeg": 80e-6}).average()
    assert 30 < ours.nave == theirs.nave < 58
    assert_allclose(ours.data, theirs.data, atol=1e-10)
    assert "All 60 trials" in refusal(f"export {source} --reject 1uV --out x-ave.fif")


@pytest.mark.parametrize("mains", [50, 60])
def test_the_hum_is_found_and_notched(mains):
    raw = session()
    raw.save("clean_raw.fif")
    hum = np.outer(noise(len(FORTY), 3e-5), np.sin(2 * np.pi * mains * raw.times))
    mne.io.RawArray(raw.get_data() + hum, cap()).save("x_raw.fif")
    left = copy_of("x_raw.fif", "--notch", mains).get_data() - copy_of("clean_raw.fif", "--notch", mains).get_data()
    assert np.abs(left[:, RATE:-RATE]).max() < np.abs(hum).max() / 500
    notches = [run(f"scan {name}_raw.fif --grid 20")["scenario"]["data"]["notch_hz"] for name in ["x", "clean"]]
    assert notches == [mains, None]


@pytest.mark.parametrize("kind", ["raw", "epo", "ave"])
def test_broken_channels_are_named_and_a_strong_source_is_not(kind):
    raw = session(strength=20)
    raw.save("good_raw.fif")
    raw.apply_function(lambda row, ch_idx: row + noise(row.shape, 1e-3, ch_idx), picks=["T8", "C6"])
    raw.save("x_raw.fif")
    path = "x_raw.fif" if kind == "raw" else f"x-{kind}.fif"
    run(f"export x_raw.fif {EPOCHS} --out {'y.csv' if kind == 'raw' else path}")
    found = run(f"scan {path}")
    assert found["scenario"]["data"]["bads"] == ["T8", "C6"]
    assert miss(found) < 6
    assert "T8, C6" in run(f"scan {path} --method sloreta --grid 20")["said"]
    assert "noisier" not in run("scan good_raw.fif --method sloreta --grid 20")["said"]


def test_epochs_of_noise_have_no_heartbeat():
    mne.EpochsArray(noise((64, len(FORTY), int(0.7 * RATE) + 1), 1e-5), cap(), tmin=-0.2).save("x-epo.fif")
    assert run("scan x-epo.fif --grid 20")["scenario"]["data"]["ica"] is None
