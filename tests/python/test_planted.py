"""The default analysis finds planted sources, counts them, and knows how far off it may be."""

import mne
import numpy as np
import pytest

from planting import PLACES, ROUNDS, burst, head, misses_and_radii, response
from support import RATE, cap, fields, pulse, run

# What is planted, and the only options that the user gives.
TASKS = {
    "one": "",
    "pair": "",
    "lcmv": "--method lcmv",
    "sloreta": "--method sloreta",
    "dics": "--method dics --frequencies 17,23",
}


def plant(random, kind, task):
    """Writes x_raw.fif, and gives the true places."""
    trials, wave = random.integers(30, 50), response(random.uniform(0.08, 0.3))
    places = head(kind).lateral_pair(random) if task == "pair" else [random.integers(PLACES)]
    height = np.exp(random.uniform(np.log(20), np.log(100))) / np.sqrt(trials)
    if task == "dics":
        height, wave = 1.5 * height, burst(random, 20)
    head(kind).save_session(random, trials, [(head(kind).pattern(random, place, height), wave) for place in places])
    return head(kind).places_mm[places]


def test_planted_sources_are_found_counted_and_inside_their_radius():
    random, rows, miscounted = np.random.default_rng(1), [], []
    for _ in range(2 * ROUNDS):
        for kind in ["meg", "eeg"]:
            for task, options in TASKS.items():
                truth = plant(random, kind, task)
                found = run(f"scan x_raw.fif {options}")
                assert found["clear"], (kind, task)
                rows += zip(*misses_and_radii(found, truth), strict=True)
                miscounted += [found["sources"] != task] if task in ["one", "pair"] else []
    misses, radii = np.array(rows).T
    print(f"\nof {len(rows)}: {np.mean(misses <= 20):.1%} within 20 mm, {np.mean(misses <= radii):.1%} inside a")
    print(f"median radius of {np.median(radii)} mm; {sum(miscounted)} of {len(miscounted)} miscounted")
    assert np.mean(misses <= 20) >= 0.95
    assert np.mean(misses <= radii) >= 0.9
    assert np.median(radii) <= 20
    assert np.mean(miscounted) <= 0.125


def test_the_radius_grows_with_the_noise_and_never_vanishes():
    radii = []
    for height in [12, 40, 4000]:
        random, eeg = np.random.default_rng(3), head("eeg")
        data = eeg.noise(random, 61) + pulse(eeg.pattern(random, 5, height))
        mne.EvokedArray(data, eeg.info, -0.1).save("x-ave.fif", overwrite=True)
        eeg.covariance().save("x-cov.fif", overwrite=True)
        fit = run("fit x-ave.fif --cov x-cov.fif --time 100")
        assert np.linalg.norm(fit["position_mm"] - eeg.places_mm[5]) <= fit["radius_mm"]
        radii.append(fit["radius_mm"])
    # However clean the data are, the head is still only a model.
    assert radii[0] > radii[1] >= radii[2] >= 5


@pytest.mark.parametrize("seed", range(3 * ROUNDS))
def test_a_bilateral_auditory_response_in_eeg_gives_two_temporal_sources(seed):
    random = np.random.default_rng(seed)
    truth = np.array([[-52, 5, 50], [52, 8, 50]]) + random.normal(0, 3, (2, 3))
    pattern = fields(cap(), truth, np.array([[0, 15, 40], [0, 15, 40]]) + random.normal(0, 5, (2, 3))).sum(1)
    head("eeg").save_session(random, 80, [(pattern, response(0.1))])
    found = run("scan x_raw.fif")
    assert (found["sources"], len(found["dipoles"])) == ("pair", 2)
    assert found["answer"].startswith("Two sources")
    assert misses_and_radii(found, truth)[0].max() < 20
    assert all(any("temporal" in region for region in regions) for regions in found["regions"])
    one, two = run("fit x_raw.fif"), run("fit x_raw.fif --dipoles 2")
    assert one["sources"] == "pair" and "Fit two" in " ".join(one["warnings"])
    assert two["answer"].startswith("Two sources") and len(two["regions"]) == 2


def test_activity_all_over_the_head_is_called_spread_out():
    random, meg = np.random.default_rng(1), head("meg")
    pattern = sum(meg.pattern(random, place, 8) for place in range(0, PLACES, 30))
    meg.save_session(random, 40, [(pattern, response(0.1))])
    found = run("scan x_raw.fif --grid 10")
    assert (found["sources"], found["scenario"]["analysis"]["method"]["kind"]) == ("spread", "minimum_norm")


@pytest.mark.parametrize("kind", ["meg", "eeg"])
def test_each_of_two_strong_rhythms_peaks_at_its_own_source(kind):
    random = np.random.default_rng(1)
    places = head(kind).lateral_pair(random)
    sources = [(head(kind).pattern(random, at, 60), burst(random, hz)) for at, hz in zip(places, [10, 22], strict=True)]
    head(kind).save_session(random, 30, sources)
    for place, band in zip(places, ["8,12", "19,25"], strict=True):
        found = run(f"scan x_raw.fif --method dics --frequencies {band}")
        assert misses_and_radii(found, head(kind).places_mm[[place]])[0] < 15


def test_a_loading_that_is_given_is_kept_and_one_that_is_chosen_grows_with_the_source():
    chosen = []
    for height in [0, 100]:
        random, eeg = np.random.default_rng(1), head("eeg")
        eeg.save_session(random, 30, [(eeg.pattern(random, 5, height), response(0.1))])
        chosen.append(run("scan x_raw.fif --method lcmv --grid 20")["scenario"]["analysis"]["method"]["reg"])
    assert chosen[1] > 3 * chosen[0]
    assert run("scan x_raw.fif --method lcmv --reg 0.01 --grid 20")["scenario"]["analysis"]["method"]["reg"] == 0.01


def test_sloreta_of_a_weak_response_is_regularised_by_its_noise():
    meg, misses = head("meg"), {"": [], "--reg 0.1": []}
    meg.covariance().save("x-cov.fif")
    for seed in range(6):
        random = np.random.default_rng(seed)
        data = meg.noise(random, 61) + pulse(meg.pattern(random, seed, 10))
        mne.EvokedArray(data, meg.info, -0.1).save("x-ave.fif", overwrite=True)
        for option, all_so_far in misses.items():
            found = run(f"scan x-ave.fif --cov x-cov.fif --method sloreta --time 100 --grid 7 {option}")
            all_so_far += list(misses_and_radii(found, meg.places_mm[[seed]])[0])
    assert np.mean(misses[""]) < min(15, np.mean(misses["--reg 0.1"]))


def save_average(course, start):
    """Of one strong source in MEG, with its covariance. Gives its true place."""
    random, meg = np.random.default_rng(1), head("meg")
    data = np.outer(meg.pattern(random, 5, 100), course) + meg.noise(random, len(course))
    mne.EvokedArray(data, meg.info, start).save("x-ave.fif")
    meg.covariance().save("x-cov.fif")
    return meg.places_mm[[5]]


def test_an_average_that_is_cropped_to_its_response_is_mapped_at_its_peak():
    truth = save_average(response(0.1)(np.arange(10, 31) / RATE), 0.05)
    found = run("scan x-ave.fif --cov x-cov.fif")
    assert (found["clear"], found["scenario"]["analysis"]["time_ms"]) == (True, 100)
    assert misses_and_radii(found, truth)[0] < 12


@pytest.mark.parametrize("options", ["", "--method dics --frequencies 35,45"])
def test_a_steady_state_response_stands_out_though_it_fills_the_baseline(options):
    truth = save_average(np.sin(2 * np.pi * 40 * np.arange(141) / RATE), -0.2)
    found = run(f"scan x-ave.fif --cov x-cov.fif {options}")
    assert found["clear"] and found["scenario"]["analysis"]["method"].get("control_ms") is None
    assert misses_and_radii(found, truth)[0] < 12


def test_a_rhythm_without_noise_has_the_radius_of_its_head():
    meg = head("meg")
    rhythm = np.outer(meg.pattern(np.random.default_rng(1), 5, 30), np.sin(2 * np.pi * 10 * np.arange(4000) / RATE))
    mne.io.RawArray(rhythm, meg.info).save("x_raw.fif")
    # A head that is far off leaves much unexplained.
    miss, radius = misses_and_radii(run("scan x_raw.fif --origin 0,16,52"), meg.places_mm[[5]])
    assert miss <= radius <= 25
