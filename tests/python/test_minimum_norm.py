"""Minimum norm, dSPM and sLORETA have the values of MNE-Python, without its depth weighting."""

import mne
import numpy as np
import pytest
from numpy.testing import assert_allclose

from support import cap, field, helmet, noise, on_sphere, pulse, run

REG = 0.1
TRIALS = 16


def ours(method):
    run(f"scan x-ave.fif --as-is --cov x-cov.fif --method {method} --reg {REG} --grid 20 --radius 65 --map map.csv")
    table = np.loadtxt("map.csv", delimiter=",", skiprows=1)
    return table[:, :3] / 1000, table[:, 3]


@pytest.fixture(params=["meg", "eeg"])
def theirs(request):
    """The average, and the forward and inverse operators on the points of our grid."""
    info = helmet(3) if request.param == "meg" else cap()
    level = 2e-13 if request.param == "meg" else 1e-6
    count = len(info.ch_names)
    average = mne.EvokedArray(pulse(field(info)) + noise((count, 61), level / 4), info, tmin=-0.1, nave=TRIALS)
    mixing = level * (np.eye(count) + noise((count, count), 0.03, seed=2))
    covariance = mne.Covariance(mixing @ mixing.T, info.ch_names, [], [], 100_000)
    average.save("x-ave.fif")
    covariance.save("x-cov.fif")

    sphere = mne.make_sphere_model((0, 0, 0.04), None)
    if request.param == "eeg":
        average.info, sphere = on_sphere(average.info)
        average.set_eeg_reference(projection=True)
    places = ours("mne")[0]
    space = mne.setup_volume_source_space(pos={"rr": places, "nn": np.tile([0.0, 0, 1], (len(places), 1))})
    forward = mne.make_forward_solution(average.info, None, space, sphere)
    return average, forward, mne.minimum_norm.make_inverse_operator(average.info, forward, covariance, depth=None)


def assert_near(values, expected):
    assert_allclose(values, expected, atol=0.02 * expected.max())


@pytest.mark.parametrize(("method", "name", "unit"), [("mne", "MNE", 1e9), ("dspm", "dSPM", 1)])
def test_the_mean_amplitude_is_that_of_mne(theirs, method, name, unit):
    average, _, inverse = theirs
    estimate = mne.minimum_norm.apply_inverse(average, inverse, REG, name)
    assert_near(ours(method)[1], np.mean(unit * estimate.data, axis=1))
    assert_near(ours(method + " --time 100")[1], unit * estimate.data[:, 40])
    assert_near(ours(method + " --set magnitude=false")[1], np.mean((unit * estimate.data) ** 2, axis=1))


def test_sloreta_divides_the_current_of_mne_by_its_resolution(theirs):
    """MNE-Python divides by the trace of each point's block of the resolution matrix, and Dipolab by the block."""
    average, forward, inverse = theirs

    def currents(evoked):
        return mne.minimum_norm.apply_inverse(evoked, inverse, REG, "MNE", pick_ori="vector").data

    current = currents(average)
    resolution = currents(mne.EvokedArray(forward["sol"]["data"], average.info, nave=TRIALS))
    blocks = np.array([own[:, 3 * at : 3 * at + 3] for at, own in enumerate(resolution)])

    by_trace = np.mean(np.sum(current**2, axis=1), axis=1) / np.trace(blocks, axis1=1, axis2=2)
    own_map = np.mean(mne.minimum_norm.apply_inverse(average, inverse, REG, "sLORETA").data ** 2, axis=1)
    assert_near(by_trace / by_trace.max(), own_map / own_map.max())

    by_block = np.einsum("pat,pab,pbt->pt", current, np.linalg.pinv(blocks, 1e-6), current)
    assert_near(ours("sloreta")[1], 1e9 * np.sqrt(by_block).mean(axis=1))
