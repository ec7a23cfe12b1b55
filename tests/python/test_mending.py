"""Faults that Dipolab can see are mended, and get no warning."""

from functools import cache

import mne
import numpy as np
import pytest

from planting import burst, head
from support import FORTY, RATE, SOURCE_MM, cap, execute, field, helmet, miss, noise, pulse, real, run

MAGNETOMETERS = np.array(helmet().get_channel_types()) == "mag"
LEVELS = np.where(MAGNETOMETERS, 2e-14, 5e-13)[:, None]


def at_rate(info, rate):
    changed = info.copy()
    with changed._unlock():
        changed.update(sfreq=float(rate), lowpass=rate / 2)
    return changed


def assert_mended(found, within_mm=5, position_mm=SOURCE_MM):
    assert miss(found, position_mm) < within_mm
    assert found["clear"]
    assert found["warnings"] == []


def test_a_covariance_may_have_a_flat_reference_electrode():
    samples = noise((len(FORTY), 5000), 2e-7)
    samples -= samples[FORTY.index("Cz")]
    mne.Covariance(np.cov(samples), FORTY, [], [], 4999).save("x-cov.fif")
    data = pulse(field(cap())) + samples[:, :61]
    mne.EvokedArray(data - data.mean(0), cap(), tmin=-0.1).save("x-ave.fif")
    found = run("fit x-ave.fif --cov x-cov.fif --time 100")
    assert_mended(found)
    assert "Cz" not in found["said"]


def test_a_covariance_of_the_gradiometers_chooses_those():
    info = helmet()
    data = pulse(field(info)) + noise((306, 61), LEVELS) + MAGNETOMETERS[:, None] * noise((306, 61), 1e-11)
    mne.EvokedArray(data, info, tmin=-0.1).save("x-ave.fif")
    names = list(np.array(info.ch_names)[~MAGNETOMETERS])
    mne.Covariance(np.eye(204) * 5e-13**2, names, [], [], 10000).save("x-cov.fif")
    assert_mended(run("scan x-ave.fif --cov x-cov.fif"), 6)


def test_a_short_average_after_sss_has_the_rank_of_its_covariance():
    data = np.hstack([pulse(field(helmet())), np.zeros((306, 400))]) + noise((306, 461), LEVELS)
    raw = mne.preprocessing.maxwell_filter(mne.io.RawArray(data, helmet()), origin=(0, 0, 0.04))
    mne.EvokedArray(raw.get_data()[:, :61], raw.info, tmin=-0.1).save("x-ave.fif")
    mne.Covariance(np.cov(raw.get_data()[:, 61:]), raw.ch_names, [], [], 399).save("x-cov.fif")
    found = run("fit x-ave.fif --cov x-cov.fif --time 100")
    assert_mended(found, 3)
    assert f"left these data {mne.compute_rank(raw, 'info')['meg']} dimensions" in found["said"]


def test_an_empty_room_is_brought_to_the_grade_of_the_recording():
    raw = mne.io.read_raw_fif(real("somatosensory-ctf_raw.fif"), preload=True)
    room = mne.io.RawArray(noise((len(raw.ch_names), 5000), 1e-14), raw.info)
    room.save("third_raw.fif", fmt="double")
    room.apply_gradient_compensation(0).save("none_raw.fif", fmt="double")
    command = ["fit", real("somatosensory-ctf_raw.fif"), "--time", 104, "--baseline", "0,40", "--empty-room"]
    same, other = (run([*command, name]) for name in ["third_raw.fif", "none_raw.fif"])
    assert miss(other, same["position_mm"]) < 0.05
    assert other["gof_percent"] == pytest.approx(same["gof_percent"], abs=0.01)


@pytest.mark.parametrize("phase", [0.5, 1.6, 4])
def test_a_high_pass_does_not_spread_the_ends_of_an_average(phase):
    times = np.arange(-100, 301) / 1000
    hum = noise((len(FORTY), 1), 2e-5) * np.sin(2 * np.pi * 60 * times + phase)
    data = np.outer(field(cap()), np.exp(-(((times - 0.1) / 0.03) ** 2))) + hum + noise(hum.shape, 1e-7)
    mne.EvokedArray(data, at_rate(cap(), 1000), tmin=-0.1).save("x-ave.fif")
    assert miss(run("fit x-ave.fif --band 1,25 --without noise --time 100")) < 5


@pytest.mark.parametrize("form", ["raw", "epo", "ave"])
def test_a_stimulators_pulse_is_bridged_before_any_filter(form):
    times, onsets = np.arange(300) / 1000, 300 * np.arange(1, 31)
    trial = np.outer(field(cap()), np.exp(-(((times - 0.02) / 0.005) ** 2)))
    trial[:, :4] += noise((len(FORTY), 1), 3e-4, seed=2) * [1, -0.6, 0.5, 0.2]
    data = np.tile(trial, 32) + noise((len(FORTY), 9600), 1e-6)
    raw = mne.io.RawArray(data, at_rate(cap(), 1000)).set_annotations(mne.Annotations(onsets / 1000, 0, "shock"))
    epochs = mne.Epochs(raw, tmin=-0.1, tmax=0.15, baseline=None, preload=True)
    name = f"x_{form}.fif"
    {"raw": raw, "epo": epochs, "ave": epochs.average()}[form].save(name)
    command = f"fit {name} --band 10,150" + " --epoch -100,150" * (form == "raw")
    found = run(command)
    assert_mended(found)
    assert found["scenario"]["data"]["pulse_ms"] == [0, 3]
    assert abs(found["time_ms"] - 20) <= 2
    assert miss(run(f"{command} --without pulse --time 20")) > 10


def test_a_steep_early_response_is_no_pulse():
    times = np.arange(-100, 151) / 1000
    data = np.outer(field(cap()), np.exp(-(((times - 0.014) / 0.003) ** 2))) + noise((len(FORTY), 251), 1e-8)
    mne.EvokedArray(data, at_rate(cap(), 1000), tmin=-0.1).save("x-ave.fif")
    found = run("fit x-ave.fif")
    assert "pulse_ms" not in found["scenario"]["data"] and found["time_ms"] == 14


def test_runs_that_are_joined_are_levelled():
    def part(seed, strength):
        data = strength * pulse(field(cap()), 200) + noise((len(FORTY), 200), 1e-7, seed)
        return mne.io.RawArray(data + noise((len(FORTY), 1), 1e-4, seed + 1), cap())

    mne.concatenate_raws([part(1, 0), part(3, 1)]).save("x_raw.fif")
    command = "fit x_raw.fif --baseline 0,500 --time 1200"
    assert_mended(run(command))
    assert miss(run(f"{command} --without joins")) > 10


def test_a_channel_that_is_broken_in_an_average_is_left_out():
    data = pulse(field(helmet())) + noise((306, 61), LEVELS)
    data[40] += noise(61, 100 * LEVELS[40], seed=5)
    mne.EvokedArray(data, helmet(), tmin=-0.1).save("x-ave.fif")
    found = run("scan x-ave.fif --method sloreta --without noise")
    assert found["scenario"]["data"]["bads"] == [helmet().ch_names[40]]
    assert_mended(found, 15)


@pytest.mark.parametrize("gain", [-1, 100])
@pytest.mark.parametrize("kind", ["meg", "eeg"])
def test_a_channel_with_the_wrong_gain_or_polarity_makes_no_second_source(kind, gain):
    info, level = (helmet(3), 1e-14) if kind == "meg" else (cap(), 1e-7)
    pattern = field(info)
    data, strongest = pulse(pattern) + noise((len(pattern), 61), level), np.abs(pattern).argmax()
    data[strongest] *= gain
    mne.EvokedArray(data, info, tmin=-0.1).save("x-ave.fif")
    found = run("scan x-ave.fif")
    assert (found["sources"], found["scenario"]["data"]["bads"]) == ("one", [info.ch_names[strongest]])
    assert_mended(found, 6)


def test_the_fields_of_active_shielding_are_taken_out():
    room = mne.io.read_raw_fif(real("empty-room_raw.fif"), allow_maxshield="yes")
    found = run(["scan", real("empty-room_raw.fif"), "--grid", 15])
    assert room.info["maxshield"] and found["scenario"]["analysis"]["sss"]
    assert not any("shielding" in warning for warning in found["warnings"])
    left = run(["scan", real("empty-room_raw.fif"), "--grid", 15, "--without", "sss"])
    assert any("shielding" in warning for warning in left["warnings"])


@pytest.mark.parametrize("mains", [None, 50])
def test_hum_beside_a_band_is_no_background(mains):
    random, meg = np.random.default_rng(1), head("meg")
    source, times = meg.pattern(random, 5, 4), np.arange(RATE) / RATE
    hum = meg.pattern(random, 5, 300)[:, None] * np.sin(2 * np.pi * 50 * times)
    trials = [meg.noise(random, RATE, 0) + np.outer(source, burst(random, 38)(times)) + hum for _ in range(40)]
    epochs = mne.EpochsArray(trials, meg.info)
    epochs.info["line_freq"] = mains
    epochs.save("x-epo.fif")
    assert miss(run("scan x-epo.fif --method dics --frequencies 32,42"), meg.places_mm[5]) < 12


def test_fiducials_place_the_sphere_in_a_frame_that_is_not_theirs():
    shift = np.array([0.002, -0.03, -0.04])
    evoked = mne.EvokedArray(pulse(field(helmet())) + noise((306, 61), LEVELS / 4), helmet(), tmin=-0.1)
    evoked.info["dev_head_t"]["trans"][:3, 3] += shift
    landmarks = {"lpa": [-0.07, 0, 0], "nasion": [0, 0.1, 0], "rpa": [0.07, 0, 0]}
    with evoked.info._unlock():
        evoked.info["dig"] = mne.channels.make_dig_montage(
            **{name: place + shift for name, place in landmarks.items()}, coord_frame="head"
        ).dig
    evoked.save("x-ave.fif")
    assert_mended(run("fit x-ave.fif --time 100"), 2, SOURCE_MM + 1000 * shift)


def auditory(*options):
    files = [real("audvis-ave.fif.gz"), "--cov", real("audvis-cov.fif.gz"), "--bem", real("audvis-bem.fif")]
    return [*files, "--condition", "Right Auditory", "--head", "bem", *options]


def test_only_a_transform_that_leaves_the_points_off_the_scalp_gets_a_warning():
    trans = mne.read_trans(real("audvis-trans.fif"))
    trans["trans"][2, 3] += 0.02
    trans.save("x-trans.fif")
    for name, is_wrong in [(real("audvis-trans.fif"), False), ("x-trans.fif", True)]:
        warnings = run(["fit", *auditory("--trans", name, "--time", 92)])["warnings"]
        assert any("coregistration" in warning for warning in warnings) == is_wrong


def test_a_moment_in_a_bem_leaves_out_the_direction_that_meg_hardly_sees():
    evoked = mne.read_evokeds(real("audvis-ave.fif.gz"), "Right Auditory", baseline=(None, 0)).pick("meg")
    head = mne.make_bem_solution(mne.read_bem_surfaces(real("audvis-bem.fif"))[2:])
    covariance, trans = mne.read_cov(real("audvis-cov.fif.gz")), real("audvis-trans.fif")
    theirs = mne.fit_dipole(evoked.crop(0.092, 0.092), covariance, head, trans)[0]
    ours = run(["fit", *auditory("--trans", trans, "--time", 92, "--without", "bads")])
    assert ours["amplitude_nam"] == pytest.approx(1e9 * theirs.amplitude[0], rel=0.15)
    place = ",".join(map(str, ours["position_mm"]))
    table = execute(["series", *auditory("--trans", trans, "--method", "dipole", "--at", place)]).stdout.splitlines()
    peak_nam = 1e9 * np.abs(np.loadtxt(table, delimiter=",", skiprows=1)[:, 1]).max()
    assert peak_nam == pytest.approx(ours["amplitude_nam"], rel=0.3)


@cache
def auditory_cortex(side):
    """MNE-Python's fit to the sensors over it, of the response to a tone in the other ear."""
    condition = {"Left": "Right Auditory", "Right": "Left Auditory"}[side]
    evoked = mne.read_evokeds(real("audvis-ave.fif.gz"), condition, baseline=(None, 0)).crop(0.092, 0.092)
    evoked.pick(mne.read_vectorview_selection([f"{side}-temporal", f"{side}-parietal"], info=evoked.info))
    sphere = mne.make_sphere_model((0, 0, 0.04), None)
    return 1000 * mne.fit_dipole(evoked, mne.read_cov(real("audvis-cov.fif.gz")), sphere)[0].pos[0]


@pytest.mark.parametrize("method", [[], ["--method", "dspm"]])
@pytest.mark.parametrize("with_covariance", [False, True])
@pytest.mark.parametrize("condition", ["Left Auditory", "Right Auditory"])
def test_real_auditory_responses_peak_in_an_auditory_cortex(condition, with_covariance, method):
    covariance = ["--cov", real("audvis-cov.fif.gz")] * with_covariance
    found = run(["scan", real("audvis-ave.fif.gz"), "--condition", condition, *covariance, *method])
    assert 80 <= found["scenario"]["analysis"]["time_ms"] <= 105
    assert min(miss(found, auditory_cortex(side)) for side in ["Left", "Right"]) < 25, auditory_cortex("Right")
