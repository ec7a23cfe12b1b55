"""Films, differences, regions, several dipoles and both modalities, against MNE-Python and nibabel."""

import io

import mne
import nibabel
import numpy as np
import pytest
from numpy.testing import assert_allclose

from support import RATE, cap, execute, field, fields, helmet, miss, noise, on_sphere, pulse, real, refusal, run

RIGHT_MM = [40, 5, 75]
SAMPLE = "audvis-ave.fif.gz"


def average(info, pattern, level, name="x", seed=1, nave=1):
    data = pulse(pattern) + noise((len(pattern), 61), level, seed)
    return mne.EvokedArray(data, info, tmin=-0.1, comment=name, nave=nave)


def forward_on(info, places_mm, sphere):
    normals = np.tile([0.0, 0, 1], (len(places_mm), 1))
    space = mne.setup_volume_source_space(pos={"rr": np.array(places_mm) / 1000, "nn": normals})
    return mne.make_forward_solution(info, None, space, sphere)


def table(path="map.csv"):
    return np.loadtxt(path, delimiter=",", skiprows=1)


@pytest.fixture
def minimum_norm():
    """An average, and MNE-Python's operators on our grid."""
    evoked = average(helmet(3), field(helmet(3)), 5e-14)
    evoked.save("x-ave.fif")
    run("scan x-ave.fif --as-is --method mne --grid 20 --radius 65 --map map.csv")
    forward = forward_on(evoked.info, table()[:, :3], mne.make_sphere_model((0, 0, 0.04), None))
    inverse = mne.minimum_norm.make_inverse_operator(evoked.info, forward, mne.make_ad_hoc_cov(evoked.info), depth=None)
    return evoked, forward, inverse


def test_a_film_is_the_source_estimate_of_mne_in_both_formats(minimum_norm):
    evoked, _, inverse = minimum_norm
    for name in ["film.stc", "film.nii.gz"]:
        run(f"scan x-ave.fif --as-is --method dspm --reg 0.1 --grid 20 --radius 65 --film {name} --film-step 10")
    expected = mne.minimum_norm.apply_inverse(evoked, inverse, 0.1, "dSPM").data[:, ::2]
    estimate, image = mne.read_source_estimate("film-vl.stc"), nibabel.load("film.nii.gz")
    assert_allclose(estimate.times, evoked.times[::2], atol=1e-6)
    assert image.shape[3] == 31 and image.header.get_xyzt_units() == ("mm", "sec")
    assert_allclose([image.header["toffset"], image.header.get_zooms()[3]], [-0.1, 0.01], atol=1e-6)

    voxels = np.rint(nibabel.affines.apply_affine(np.linalg.inv(image.affine), table()[:, :3])).astype(int)
    assert_allclose(image.get_fdata()[tuple(voxels.T)], expected, atol=0.02 * expected.max())
    assert_allclose(estimate.as_volume(mne.read_source_spaces("film-src.fif")).get_fdata(), image.get_fdata())


def test_a_series_is_the_current_of_mne_along_its_main_direction(minimum_norm):
    evoked, _, inverse = minimum_norm
    printed = execute("series x-ave.fif --method mne --reg 0.1 --grid 20 --radius 65 --at -40,0,80").stdout
    assert printed.startswith('time_s,"(-40, 0, 80) mm"')
    times, series = table(io.StringIO(printed)).T
    point = np.flatnonzero((table()[:, :3] == [-40, 0, 80]).all(axis=1))[0]
    current = mne.minimum_norm.apply_inverse(evoked, inverse, 0.1, "MNE", pick_ori="vector").data[point]
    expected = np.linalg.svd(current)[0][:, 0] @ current
    assert_allclose(times, evoked.times, atol=1e-9)
    assert_allclose(series * np.sign(series @ expected), expected, atol=0.02 * np.abs(expected).max())


def test_sensitivity_is_the_greatest_singular_value_of_the_gain(minimum_norm):
    _, forward, _ = minimum_norm
    found = run('scan x-ave.fif --method mne --grid 20 --radius 65 --explore {"kind":"sensitivity"}')
    ours = np.array(found["tables"]["sensitivity"]["values"][0])
    expected = mne.sensitivity_map(forward, ch_type="grad", mode="free").data[:, 0]
    assert_allclose(ours / ours.max(), expected, atol=0.01)


def test_a_difference_is_that_of_mne_with_the_noise_of_both():
    info = cap()
    both = [
        average(info, field(info) + field(info, RIGHT_MM), 2e-7, "A", 1, 30),
        average(info, field(info), 2e-7, "B", 2, 60),
    ]
    mne.write_evokeds("x-ave.fif", both)
    mne.combine_evoked(both, [1, -1]).save("difference-ave.fif")
    mne.make_ad_hoc_cov(info, 1e-6).save("x-cov.fif")
    ours = run("scan x-ave.fif --cov x-cov.fif --condition A --minus B --method sloreta --grid 15 --map ours.csv")
    run("scan difference-ave.fif --cov x-cov.fif --method sloreta --grid 15 --map map.csv")
    assert_allclose(table("ours.csv"), table(), rtol=1e-3)
    assert ours["peaks"][0]["position_mm"][0] > 20
    assert "less itself" in refusal("scan x-ave.fif --minus A --method dspm")
    assert 'Choose one of "A", "B"' in refusal("scan x-ave.fif --minus C --method dspm")


def test_the_confidence_volume_is_that_of_mne_and_a_pair_is_found_at_one_time():
    info = helmet()
    levels = np.sqrt(mne.make_ad_hoc_cov(info).data)[:, None]
    evoked = average(info, field(info), levels)
    evoked.save("x-ave.fif")
    mne.make_ad_hoc_cov(info).save("x-cov.fif")
    sphere = mne.make_sphere_model((0, 0, 0.04), None)
    theirs = mne.fit_dipole(evoked.copy().crop(0.08, 0.12).decimate(2), mne.make_ad_hoc_cov(info), sphere)[0]
    fits = run("fit x-ave.fif --as-is --cov x-cov.fif --times 80,120,10")["fits"]
    assert_allclose([own["time_ms"] for own in fits], 1000 * theirs.times, atol=1e-3)
    assert_allclose([own["position_mm"] for own in fits], 1000 * theirs.pos, atol=0.3)
    assert_allclose([own["confidence_mm3"] for own in fits], 1e9 * theirs.conf["vol"], rtol=0.05)

    average(info, fields(info, [[-40, 5, 75], RIGHT_MM], [[0, 50, 10], [0, -30, 0]]).sum(axis=1), levels).save(
        "y-ave.fif"
    )
    for option in ["--dipoles 2", "--symmetric"]:
        left, right = run(f"fit y-ave.fif --as-is --cov x-cov.fif --time 100 {option}")["dipoles"]
        assert miss(left) < 2 and miss(right, RIGHT_MM) < 2
    assert left["position_mm"][0] == -right["position_mm"][0]
    assert "do not hold 3 dipoles" in run("fit y-ave.fif --as-is --cov x-cov.fif --time 100 --dipoles 3")["said"]


def test_meg_and_eeg_together_give_the_map_of_mne():
    electrodes, sphere = on_sphere(cap())
    parts = [mne.EvokedArray(np.zeros((len(own.ch_names), 61)), own, tmin=-0.1) for own in (electrodes, helmet(3))]
    evoked = parts[0].add_channels(parts[1:], force_update_info=True)
    evoked.info["dev_head_t"] = helmet()["dev_head_t"]
    covariance = mne.make_ad_hoc_cov(evoked.info)
    gain = forward_on(evoked.info, [[-40, 5, 75]], sphere)
    pattern = gain["sol"]["data"][[gain["sol"]["row_names"].index(name) for name in evoked.ch_names]] @ [
        -3e-8,
        2e-8,
        3e-8,
    ]
    levels = np.sqrt(covariance.data[[covariance.ch_names.index(name) for name in evoked.ch_names]])
    evoked.data = pulse(pattern) + noise(evoked.data.shape, levels[:, None])
    evoked.save("x-ave.fif")
    covariance.save("x-cov.fif")

    options = "--as-is --cov x-cov.fif --channels both --method dspm --reg 0.1 --grid 20 --radius 65"
    run(f"scan x-ave.fif {options} --map map.csv")
    evoked.set_eeg_reference(projection=True)
    forward = forward_on(evoked.info, table()[:, :3], sphere)
    inverse = mne.minimum_norm.make_inverse_operator(evoked.info, forward, covariance, depth=None)
    expected = np.mean(mne.minimum_norm.apply_inverse(evoked, inverse, 0.1, "dSPM").data, axis=1)
    assert_allclose(table()[:, 3], expected, atol=0.02 * expected.max())
    # MEG alone cannot see the radial part.
    fitted = run("fit x-ave.fif --as-is --cov x-cov.fif --channels both --time 100")
    # MNE-Python's fit needs the MEG channels first.
    evoked.reorder_channels(helmet(3).ch_names + electrodes.ch_names)
    theirs = mne.fit_dipole(evoked.crop(0.1, 0.1), covariance, sphere)[0]
    assert miss(fitted, 1000 * theirs.pos[0]) < 0.5
    assert_allclose(fitted["moment_nam"], [-30, 20, 30], atol=2)


def test_a_tone_is_heard_in_both_temporal_lobes():
    files = [real(SAMPLE), "--cov", real("audvis-cov.fif.gz"), "--baseline", "-200,0", "--condition", "Right Auditory"]
    for channels in ["meg", "both"]:
        left, right = run(["fit", *files, "--time", 90, "--dipoles", 2, "--channels", channels])["dipoles"]
        assert np.linalg.norm(np.subtract(left["mni_mm"], [-48, -20, 8])) < 20, left
        assert np.linalg.norm(np.subtract(right["mni_mm"], [48, -20, 8])) < 20, right
    lines = execute(["series", *files, "--method", "eloreta", "--space", "cortex", "--regions"]).stdout.splitlines()
    names, rows = lines[0].split(","), table(io.StringIO("\n".join(lines)))
    strongest = names[1 + np.abs(rows[np.abs(rows[:, 0] - 0.09) < 1 / RATE, 1:]).max(axis=0).argmax()]
    assert len(names) == 69 and "temporal" in strongest, strongest
