"""`scan` finds known sources, can be repeated, and says when nothing stands out."""

import json
from pathlib import Path

import mne
import numpy as np
import pytest

from support import FORTY, RATE, SOURCE_MM, cap, field, fields, helmet, miss, noise, pulse, real, run, session


@pytest.mark.parametrize("with_time", [False, True])
@pytest.mark.parametrize("index", range(5))
def test_real_responses_peak_near_the_fits_of_mne(index, with_time):
    fit = json.loads(real("expected.json").read_text())["dipole_fits"][index]
    command = ["scan", real(fit["file"]), "--channels", fit["channels"]]
    if "condition" in fit:
        command += ["--condition", fit["condition"], "--cov", real("audvis-cov.fif.gz")]
    else:
        command += ["--baseline", "0,40"]
    found = run(command + ["--time", fit["time_ms"]] * with_time)
    assert miss(found, fit["position_mm"]) < 25
    # A time that is given need not be the response's strongest, and the test still allows for the whole window.
    assert found["p_value"] < (0.05 if with_time else 0.01)


@pytest.mark.parametrize("channels", ["meg", "eeg"])
def test_real_noise_is_not_clear(channels):
    files = [real("audvis-ave.fif.gz"), "--cov", real("audvis-cov.fif.gz")]
    found = run(["scan", *files, "--channels", channels, "--window", "-200,0"])
    assert not found["clear"]
    assert "Nothing stands out" in found["said"]
    assert not run(["scan", real("empty-room_raw.fif")])["clear"]


@pytest.mark.parametrize(
    "options",
    [
        "--event go --method lcmv",
        "--event go --method lcmv --baseline -200,0 --noise-window -200,0",
        "--event go --method dipole --time 100",
        "--event go --method sloreta --baseline -200,0",
    ],
)
def test_a_response_is_clear_and_its_absence_is_not(options):
    for strength in [0, 4]:
        session(strength=strength).save("x_raw.fif", overwrite=True)
        assert run(f"scan x_raw.fif {options} --grid 10")["clear"] == bool(strength)


def test_averages_of_real_eeg_around_chance_moments_are_seldom_clear():
    run(["export", real("eeglab/attention.set"), "--sensors", real("eeglab/attention.locs"), "--out", "x_raw.fif"])
    raw = mne.io.read_raw_fif("x_raw.fif")
    verdicts = []
    for seed in range(20):
        samples = np.sort(np.random.default_rng(seed).choice(np.arange(200, raw.n_times - 200), 60, replace=False))
        events = np.column_stack([samples, 0 * samples, 0 * samples + 1])
        mne.Epochs(raw, events).average().save("x-ave.fif", overwrite=True)
        verdicts.append(run("scan x-ave.fif --grid 10")["clear"])
    assert np.mean(verdicts) <= 0.05


def test_the_runs_of_a_ctf_folder_are_not_mixed():
    fit = json.loads(real("expected.json").read_text())["dipole_fits"][4]
    assert miss(run(["scan", real("somatosensory.ds")]), fit["position_mm"]) < 25
    across = ["--method", "dipole", "--baseline", "0,40", "--time", "350", "--grid", "20"]
    assert "Level the runs" in run(["scan", real("somatosensory.ds"), *across])["said"]
    assert "Two runs are joined" in run(["scan", real("somatosensory.ds"), *across, "--without", "joins"])["said"]


def test_offsets_get_a_warning_or_are_taken_out():
    data = pulse(field(cap()), 121)[:, 20:] + noise((len(FORTY), 101), 1e-7) + noise((len(FORTY), 1), 1e-3, seed=2)
    mne.EvokedArray(data, cap()).save("x-ave.fif")
    assert "offsets" in run("scan x-ave.fif --as-is --method dipole --time 100")["said"]
    assert miss(run("scan x-ave.fif")) < 8


def test_data_without_noise_are_mapped():
    mne.EvokedArray(pulse(field(cap())), cap(), tmin=-0.1).save("x-ave.fif")
    assert miss(run("scan x-ave.fif")) < 5


def test_the_printed_scenario_repeats_the_run_and_options_win():
    session().save("x_raw.fif")
    found = run("scan x_raw.fif --band 2,30 --without reject --grid 8")
    data = found["scenario"]["data"]
    assert (data["band_hz"], data["reject"], data["epochs"]["event"]) == ([2, 30], None, "go")
    assert miss(found) < 8
    Path("s.json").write_text(json.dumps(found["scenario"]))
    assert run("run s.json --data x_raw.fif")["peaks"] == found["peaks"]
    assert run("scan x_raw.fif --method music --grid 20")["scenario"]["analysis"]["method"]["kind"] == "music"


def test_a_rhythm_that_the_average_loses_gets_a_beamformer():
    times = np.arange(-60, 101) / RATE
    phases = np.arange(30) * 2 * np.pi / 30
    rhythm = np.sin(2 * np.pi * 20 * times + phases[:, None]) * (times > 0)
    trials = noise((30, len(FORTY), len(times)), 1e-6) + field(cap())[:, None] * rhythm[:, None]
    mne.EpochsArray(trials, cap(), tmin=-0.3).save("x-epo.fif")
    found = run("scan x-epo.fif")
    assert found["scenario"]["analysis"]["method"]["kind"] == "lcmv"
    assert found["clear"]
    assert miss(found) < 6


def test_two_sources_at_once_are_not_taken_for_one():
    places = [SOURCE_MM, [45, -10, 65]]
    both = fields(helmet(), places, [[0, 50, 10], [0, 50, 10]]).sum(axis=1)
    levels = np.where(np.array(helmet().get_channel_types()) == "mag", 2e-14, 5e-13)
    mne.EvokedArray(pulse(both) + noise((306, 61), levels[:, None] / 4), helmet(), tmin=-0.1).save("x-ave.fif")
    peaks = run("scan x-ave.fif")["peaks"][:2]
    assert all(min(miss(peak, place) for peak in peaks) < 12 for place in places)


@pytest.mark.parametrize(
    ("options", "ignored"),
    [
        ("--method lcmv --time 100 --as-is", "--time"),
        ("--method lcmv --time 100 --window 0,200", None),
        ("--method dipole --time 100 --reg 0.1", "--reg"),
        ("--method sloreta --average-first", "--average-first"),
        ("--method lcmv --space brain --radius 50", "--radius"),
        ("--method sloreta --time 100 --reg 0.1", None),
    ],
)
def test_an_option_that_changes_nothing_gets_a_warning(options, ignored):
    mne.EvokedArray(pulse(field(cap())) + noise((len(FORTY), 61), 1e-7), cap(), tmin=-0.1).save("x-ave.fif")
    lines = run(f"scan x-ave.fif --grid 20 {options}")["said"].splitlines()
    assert [line.split()[1] for line in lines if "is not used" in line] == [ignored] * bool(ignored)


def test_champagne_finds_a_brief_real_response_at_its_time():
    fit = json.loads(real("expected.json").read_text())["dipole_fits"][1]
    files = [real(fit["file"]), "--cov", real("audvis-cov.fif.gz"), "--condition", fit["condition"]]
    found = run(["scan", *files, "--method", "champagne", "--time", fit["time_ms"]])
    assert miss(found, fit["position_mm"]) < 15


def test_a_coherent_pair_is_clear_against_a_short_noise_window():
    both = fields(helmet(), [SOURCE_MM, [45, -10, 65]], [[0, 50, 10], [0, 50, 10]]).sum(axis=1)
    levels = np.where(np.array(helmet().get_channel_types()) == "mag", 2e-14, 5e-13)
    times = np.arange(-40, 100) / RATE
    data = np.outer(both, np.sin(20 * np.pi * times) * (times > 0)) + noise((306, 140), levels[:, None] / 4)
    mne.EvokedArray(data, helmet(), tmin=-0.2).save("x-ave.fif")
    assert run("scan x-ave.fif --method champagne --time 25 --noise-window -200,0 --grid 7")["clear"]


@pytest.mark.parametrize("tmin", [-0.2, -0.23])
def test_a_brief_response_at_or_before_the_event_is_no_baseline(tmin):
    response = pulse(field(cap()), 121)
    mne.EvokedArray(response + noise(response.shape, np.abs(response).max() / 20), cap(), tmin=tmin).save("x-ave.fif")
    found = run("scan x-ave.fif")
    assert found["scenario"]["analysis"]["baseline_ms"] is None
    assert miss(found) < 8
