"""DICS, spectra and wavelets against MNE-Python, and the rhythms of a real and of the simulated recording."""

import json

import mne
import numpy as np
import pytest
from numpy.testing import assert_allclose

from support import RATE, SOURCE_MM, cap, field, helmet, miss, noise, on_sphere, real, refusal, run

BAND = (16, 24)
ACTIVE, CONTROL = (0.1, 0.7), (-0.7, -0.1)


def induced(kind):
    """Trials with a rhythm at a phase of their own, after the event."""
    info = helmet(3) if kind == "meg" else cap()
    times = np.arange(-150, 150) / RATE
    phases = np.random.default_rng(1).uniform(0, 2 * np.pi, (30, 1))
    waves = np.cos(2 * np.pi * 20 * times + phases) * np.exp(-(((times - 0.4) / 0.2) ** 2))
    level = 5e-13 if kind == "meg" else 1e-6
    data = 0.4 * field(info)[:, None] * waves[:, None] + noise((30, len(info.ch_names), len(times)), level)
    epochs = mne.EpochsArray(data, info, tmin=times[0])
    epochs.save("x-epo.fif")
    return epochs


def explored(question, *options):
    return run(["scan", "x-epo.fif", "--method", "lcmv", "--grid", 20, "--explore", json.dumps(question), *options])


@pytest.mark.parametrize("kind", ["meg", "eeg"])
@pytest.mark.parametrize(("has_control", "bandwidth"), [(False, 4), (False, 9), (True, 7)])
def test_the_dics_map_is_that_of_mne_to_two_per_cent(kind, has_control, bandwidth):
    epochs = induced(kind)
    options = (
        f"--frequencies 16,24 --window 100,700 --set bandwidth_hz={bandwidth}" + has_control * " --control -700,-100"
    )
    run(f"scan x-epo.fif --as-is --method dics {options} --set against=noise --grid 10 --radius 65 --map map.csv")
    table = np.loadtxt("map.csv", delimiter=",", skiprows=1)
    table = table[table[:, 3] > 0]

    info, sphere = epochs.info, mne.make_sphere_model((0, 0, 0.04), None)
    if kind == "eeg":
        info, sphere = on_sphere(info)
        epochs = (
            mne.EpochsArray(epochs.get_data(), info, tmin=epochs.tmin).set_eeg_reference(projection=True).apply_proj()
        )
    places = table[:, :3] / 1000
    space = mne.setup_volume_source_space(pos={"rr": places, "nn": np.tile([0.0, 0, 1], (len(places), 1))})
    forward = mne.make_forward_solution(info, None, space, sphere)

    def cross_spectrum(span):
        return mne.time_frequency.csd_multitaper(epochs, *BAND, *span, bandwidth=bandwidth).mean()

    active, control, common = cross_spectrum(ACTIVE), cross_spectrum(CONTROL), cross_spectrum(ACTIVE)
    if has_control:
        common._data = (active._data + control._data) / 2
    settings = {"pick_ori": "max-power", "weight_norm": "unit-noise-gain", "depth": None, "reduce_rank": kind == "meg"}
    filters = mne.beamformer.make_dics(epochs.info, forward, common, reg=0.05, rank="info", **settings)
    expected = mne.beamformer.apply_dics_csd(active, filters)[0].data[:, 0]
    if has_control:
        expected /= mne.beamformer.apply_dics_csd(control, filters)[0].data[:, 0]
    else:
        # A density of both signs of frequency, in SI; ours is over the power of the usual white noise.
        expected *= RATE / 2 / {"meg": 5e-13 if "grad" in epochs else 2e-14, "eeg": 2e-7}[kind] ** 2
    assert_allclose(table[:, 3], expected, atol=0.02 * expected.max())


def test_a_sensors_spectrum_power_and_phase_locking_are_those_of_mne():
    epochs = induced("eeg").set_eeg_reference().pick("C3")
    question = {"kind": "rhythms", "place": {"kind": "sensor", "name": "C3"}, "frequencies_hz": [8, 44]}
    tables = explored(question, "--window", "-500,495")["tables"]

    part = epochs.copy().crop(-0.5, 0.495).get_data()
    density, hz = mne.time_frequency.psd_array_multitaper(part, RATE, 8, 44, bandwidth=2, normalization="full")
    assert_allclose(tables["spectrum"]["columns"]["frequencies_hz"][::2], hz)
    assert_allclose(tables["spectrum"]["values"][0][::2], 1e12 * density.mean(axis=0)[0], rtol=1e-3)

    hz = np.array(tables["power"]["rows"]["frequencies_hz"])
    both = mne.time_frequency.tfr_array_morlet(epochs.get_data(), RATE, hz, n_cycles=5, output="avg_power_itc")[0]
    gains = np.array([np.abs(own).sum() for own in mne.time_frequency.morlet(RATE, hz, 5)])
    power = (2e12 * both.real / gains[:, None] ** 2).reshape(len(hz), -1, 3).mean(axis=2)
    for name, expected in [("power", power), ("phase_locking", both.imag[:, 1::3])]:
        ours = np.array(tables[name]["values"], float)
        measured = ~np.isnan(ours)
        assert measured.mean() > 0.8
        assert_allclose(ours[measured], expected[measured], atol=0.02 * expected.max())


def test_an_average_warns_that_it_has_lost_the_rhythm():
    induced("eeg").average().save("x-ave.fif")
    assert miss(run("scan x-epo.fif --method dics --frequencies 16,24 --window 100,700"), SOURCE_MM) < 6
    assert "Use the single trials" in run("scan x-ave.fif --method dics --frequencies 16,24 --grid 20")["said"]
    assert "Nyquist" in refusal("scan x-epo.fif --method dics --frequencies 90,120")


@pytest.mark.parametrize("options", [["--as-is"], [], ["--as-is", "--event", "square", "--epoch", "-1000,1000"]])
def test_real_alpha_is_at_the_back_of_the_head(options):
    result = run(["scan", real("eeglab/attention.set"), "--method", "dics", "--frequencies", "8,12", *options])
    assert result["clear"] and result["peaks"][0]["mni_mm"][1] < -40, result["peaks"][0]


def test_the_example_is_prepared_as_any_file_and_has_its_sources_where_the_manual_says():
    run("example --out x_raw.fif")
    raw = mne.io.read_raw_fif("x_raw.fif")
    assert raw.info["description"].startswith("Simulated") and set(raw.annotations.description) == {"left", "right"}

    found = run("scan x_raw.fif --event left")
    prepared = found["scenario"]["data"]
    assert "simulated" in found["said"] and found["clear"]
    assert prepared["bads"] == ["FC6"] and prepared["notch_hz"] == 50
    assert any("eyes" in step and "heart" in step for step in found["history"] + found["notes"])
    assert np.linalg.norm(np.subtract(found["peaks"][0]["mni_mm"], [32, -84, 6])) < 12

    beta = run("scan x_raw.fif --event left --method dics --frequencies 16,24 --window 200,450 --control -200,0")
    assert beta["clear"] and beta["peaks"][0]["region"] == "precentral-lh"


def test_a_band_pass_neither_fakes_a_rhythm_nor_hides_one_in_silence():
    run("example --out x_raw.fif")
    dics = "scan x_raw.fif --method dics --grid 12 --bads FC6 --window 0,60000"
    assert "has removed 60 to 80 Hz" in refusal(f"{dics} --band 1,40 --frequencies 60,80")
    assert "weakened what is over 40.0 Hz" in run(f"{dics} --band 1,40 --frequencies 35,45")["said"]
    narrow = run(f"{dics} --band 28,36 --frequencies 30,34")
    assert "no frequencies beside this band" in narrow["said"] and "white noise" in json.dumps(narrow["quantity"])
    assert not run(f"{dics} --band 1,36 --frequencies 30,34")["clear"]
    gamma = run("scan x_raw.fif --method dics --grid 12 --frequencies 60,80")
    assert gamma["scenario"]["data"]["band_hz"] == [1, 120] and not gamma["clear"]
    assert not run("scan x_raw.fif --method dics --grid 12 --frequencies 40,45")["clear"], "beside the notch"


def test_the_examples_difference_is_mapped_as_the_manual_says_and_a_beamformer_warns_of_it():
    run("example --out x_raw.fif")
    difference = "scan x_raw.fif --event left --minus right --grid 10"
    left, right = sorted(own["mni_mm"] for own in run(f"{difference} --method champagne --time 120")["peaks"][:2])
    assert_allclose([left, right], [[-32, -84, 6], [32, -84, 6]], atol=12)
    assert "A difference has no single trials" in run(f"{difference} --method lcmv")["said"]
