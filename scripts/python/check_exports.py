"""Opens what Dipolab writes with MNE-Python and nibabel. The argument is the path of the `dipolab` command."""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

import mne
import nibabel
import numpy as np
from nibabel.affines import apply_affine
from numpy.testing import assert_allclose, assert_equal

FIXTURES = Path(__file__).resolve().parents[2] / "tests" / "fixtures"
SCAN = "scan small-ave.fif.gz --as-is --condition Tone --cov small-cov.fif.gz --baseline -100,0"


def dipolab(words: str, path: Path) -> str:
    command = [sys.argv[1], *words.split(), str(path)]
    return subprocess.run(command, cwd=FIXTURES, check=True, capture_output=True, text=True).stdout


def check_volumes(out: Path) -> None:
    words = f"{SCAN} --method lcmv --grid 10 --origin 3,-7,40 --map"
    peak = json.loads(dipolab(words, out / "map.csv"))["peaks"][0]["position_mm"]
    table = np.loadtxt(out / "map.csv", delimiter=",", skiprows=1)
    for name in ["map.nii", "map.nii.gz", "map-vl.stc"]:
        dipolab(words, out / name)
    for name in ["map.nii", "map.nii.gz"]:
        image = nibabel.load(out / name)
        assert_equal(nibabel.aff2axcodes(image.affine), ("R", "A", "S"))
        assert_allclose(image.get_qform(), image.get_sform())
        volume = image.get_fdata()
        assert_allclose(apply_affine(image.affine, np.unravel_index(volume.argmax(), volume.shape)), peak)
        voxels = apply_affine(np.linalg.inv(image.affine), table[:, :3]).round().astype(int)
        assert_allclose(volume[tuple(voxels.T)], table[:, 3], rtol=1e-6)
    estimate = mne.read_source_estimate(out / "map-vl.stc")
    assert_equal(len(estimate.vertices[0]), len(table))
    assert_allclose(estimate.data[:, 0], volume.ravel(order="F")[estimate.vertices[0]])


def check_surface(out: Path) -> None:
    words = (
        "scan visual.csv --as-is --method sloreta --baseline -125,0 --time 100 --head overlapping --space cortex --map"
    )
    dipolab(words, out / "cortex.csv")
    dipolab(words, out / "cortex.stc")
    estimate = mne.read_source_estimate(out / "cortex")
    assert_equal(estimate.vertices, [np.arange(2562)] * 2)
    assert_allclose(estimate.data[:, 0], np.loadtxt(out / "cortex.csv", delimiter=",", skiprows=1)[:, 3], rtol=1e-6)
    assert_equal(estimate.get_peak()[0] in estimate.lh_vertno and estimate.lh_data.max() > estimate.rh_data.max(), True)


def check_copies(out: Path) -> None:
    dipolab("export small-ave.fif.gz --out", out / "copy-ave.fif")
    read = [mne.read_evokeds(path, proj=False) for path in [out / "copy-ave.fif", FIXTURES / "small-ave.fif.gz"]]
    for ours, theirs in zip(*read, strict=True):
        assert_equal(
            [ours.comment, ours.info["bads"], len(ours.info["projs"])], [theirs.comment, theirs.info["bads"], 3]
        )
        assert_allclose(ours.data, theirs.data, rtol=1e-6)
        assert_allclose(ours.times, theirs.times, atol=1e-7)
        assert_allclose(ours.info["dev_head_t"]["trans"], theirs.info["dev_head_t"]["trans"])
    for name, reader in [
        ("visual.edf", mne.io.read_raw_edf),
        ("visual.bdf", mne.io.read_raw_bdf),
        ("visual_raw.fif.gz", mne.io.read_raw_fif),
    ]:
        dipolab(f"export {name} --out", out / "copy_raw.fif")
        ours, theirs = mne.io.read_raw_fif(out / "copy_raw.fif"), reader(FIXTURES / name, preload=True)
        assert_equal(ours.ch_names[:21], theirs.ch_names[:21])
        assert_allclose(ours.get_data("eeg"), theirs.get_data()[:21], rtol=1e-5, atol=1e-11)


def check_prepared(out: Path) -> None:
    dipolab("export visual_raw.fif.gz --event 1 --epoch -125,250 --baseline -125,0 --out", out / "mean-ave.fif")
    theirs = mne.read_epochs(FIXTURES / "small-epo.fif.gz")["Flash"].average().apply_baseline().set_eeg_reference()
    assert_allclose(mne.read_evokeds(out / "mean-ave.fif", 0).data, theirs.data, atol=1e-10)

    dipolab("export small-ave.fif.gz --baseline -100,0 --out", out / "meg-ave.fif")
    ours, theirs = mne.read_evokeds(out / "meg-ave.fif", 0), mne.read_evokeds(FIXTURES / "small-ave.fif.gz", 0)
    assert_allclose(ours.info["dev_head_t"]["trans"], theirs.info["dev_head_t"]["trans"], atol=1e-6)
    assert_allclose([ch["loc"] for ch in ours.info["chs"]], [ch["loc"] for ch in theirs.info["chs"]], atol=1e-6)
    assert_equal(ours.get_channel_types(), theirs.get_channel_types())

    dipolab("sss small-ave.fif.gz --origin 0,0,40 --orders 5,2 --out", out / "sss-ave.fif")
    ours = mne.read_evokeds(out / "sss-ave.fif", "Tone")
    source = mne.read_evokeds(FIXTURES / "small-ave.fif.gz", "Tone", proj=False)
    raw = mne.io.RawArray(source.data, source.info)
    theirs = mne.preprocessing.maxwell_filter(raw, origin=(0, 0, 0.04), int_order=5, ext_order=2, regularize=None)
    assert_allclose(ours.data, theirs.get_data(), atol=1e-4 * np.abs(ours.data).max())
    assert_equal(mne.compute_rank(mne.EpochsArray(ours.data[None], ours.info), rank="info"), {"meg": 35})


if __name__ == "__main__":
    mne.set_log_level("ERROR")
    checks = [check_volumes, check_surface, check_copies, check_prepared]
    with tempfile.TemporaryDirectory() as folder:
        for check in checks:
            check(Path(folder))
    print(f"exports: {len(checks)} passed, 0 failed")
