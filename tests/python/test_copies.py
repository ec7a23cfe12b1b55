"""What is written opens in MNE-Python and nibabel with nothing lost, and in the right frame."""

import mne
import nibabel
import numpy as np
import pytest
from numpy.testing import assert_allclose

from support import SOURCE_MM, cap, copy_of, field, helmet, miss, noise, on_sphere, pulse, real, refusal, run, session


def meg_average():
    return mne.EvokedArray(pulse(field(helmet())) + noise((306, 61), 1e-16), helmet(), tmin=-0.1, nave=37)


@pytest.mark.parametrize("options", [[], ["--band", "1,30"]])
def test_a_continuous_copy_keeps_its_marks_and_first_sample(options):
    raw = mne.io.RawArray(session().get_data(), cap(), first_samp=1234).set_meas_date(1.7e9)
    raw.set_annotations(mne.Annotations([2, 5], [0, 1.5], ["é", "BAD_move"])).set_eeg_reference(projection=True)
    raw.info["bads"] = ["Fz"]
    raw.save("x_raw.fif")
    copy = copy_of("x_raw.fif", *options)
    assert (copy.first_samp, copy.info["bads"], copy.info["meas_date"]) == (1234, ["Fz"], raw.info["meas_date"])
    assert list(copy.annotations.description) == ["é", "BAD_move"]
    assert_allclose(copy.annotations.onset, raw.annotations.onset, atol=1e-4)
    assert [int(projector["kind"]) for projector in copy.info["projs"]] == [10]


def test_a_split_file_is_one_recording():
    raw = mne.io.RawArray(noise((40, 30000), 1e-5), cap())
    assert len(raw.save("x_raw.fif", split_size="2MB")) > 2
    assert_allclose(copy_of("x_raw.fif").get_data(), raw.get_data(), rtol=1e-6)


def test_active_shielding_is_noted_and_kept():
    assert copy_of(real("empty-room_raw.fif")).info["maxshield"]
    assert "shielding" in run(["export", real("empty-room_raw.fif"), "--out", "x.csv"])["said"]


def test_a_prepared_average_keeps_its_trials():
    meg_average().save("x-ave.fif")
    run("export x-ave.fif --baseline -100,0 --out y-ave.fif")
    assert mne.read_evokeds("y-ave.fif", 0).nave == 37


def test_a_copy_without_components_gives_mne_the_right_dipole():
    session(strength=5).save("x_raw.fif")
    run("export x_raw.fif --event go --ica-remove 2,3,4 --out x-ave.fif")
    copy = mne.read_evokeds("x-ave.fif", 0).crop(0.1, 0.1)
    assert len(copy.info["projs"]) == 4
    copy.info, sphere = on_sphere(copy.info)
    dipole = mne.fit_dipole(copy, mne.make_ad_hoc_cov(copy.info), sphere)[0]
    assert np.linalg.norm(1000 * dipole.pos[0] - SOURCE_MM) < 4


def save_without(pattern):
    average = meg_average()
    data = {"col_names": average.ch_names, "row_names": None, "nrow": 1, "ncol": 306}
    projector = mne.Projection(data=data | {"data": pattern[None] / np.linalg.norm(pattern)})
    average.add_proj(projector).apply_proj().save("x-ave.fif")


def test_sss_refuses_data_that_have_lost_a_field_of_the_brain():
    save_without(field(helmet(), [-30, 20, 70]))
    assert "projectors" in refusal("sss x-ave.fif --origin 0,0,40 --out y-ave.fif")


def test_sss_fits_around_applied_projectors_and_is_not_done_twice():
    pattern = field(helmet())
    save_without(pattern + noise(306, pattern.std()))
    assert "fine calibration" in run("sss x-ave.fif --origin 0,0,40 --out y-ave.fif")["said"]
    assert miss(run("fit y-ave.fif --time 100")) < 2
    assert sum(mne.compute_rank(mne.read_evokeds("y-ave.fif", 0), "info").values()) <= 80
    assert "already" in refusal("sss y-ave.fif --origin 0,0,55 --out z-ave.fif")
    assert "already" in run("sss y-ave.fif --origin 0,0,40 --out z-ave.fif")["said"]


def test_volumes_lie_in_the_frame_of_the_mri():
    meg_average().save("x-ave.fif")
    to_mri = mne.transforms.translation(0.004, -0.03, -0.045) @ mne.transforms.rotation(x=0.3)
    mne.write_trans("x-trans.fif", mne.transforms.Transform("head", "mri", to_mri))
    command = "scan x-ave.fif --method dipole --time 100 --trans x-trans.fif --map"
    assert "subject's MRI" in run(f"{command} x.nii")["said"]
    run(f"{command} x.stc")
    space = mne.read_source_spaces("x-src.fif")
    estimate = mne.read_source_estimate("x-vl.stc")
    wanted = 1000 * mne.transforms.apply_trans(to_mri, np.array(SOURCE_MM) / 1000)
    assert_allclose(1000 * space[0]["rr"][estimate.get_peak()[0]], wanted, atol=0.01)
    for volume in [nibabel.load("x.nii"), estimate.as_volume(space)]:
        peak = np.unravel_index(volume.get_fdata().argmax(), volume.shape)[:3]
        assert_allclose(nibabel.affines.apply_affine(volume.affine, peak), wanted, atol=0.01)


def test_a_copy_of_trials_keeps_their_order_and_events():
    events = np.column_stack([[300, 700, 1500, 1900, 2600], np.zeros(5, int), [7, 3, 7, 7, 3]])
    epochs = mne.EpochsArray(noise((5, 40, 30), 1e-6), cap(), events, -0.05, {"rare": 3, "usual": 7})
    epochs.save("x-epo.fif")
    run("export x-epo.fif --out y-epo.fif")
    copy = mne.read_epochs("y-epo.fif")
    assert (copy.events.tolist(), copy.event_id) == (events.tolist(), epochs.event_id)
    assert_allclose(copy.get_data(), epochs.get_data(), rtol=1e-6)


def test_trials_that_are_cut_keep_the_samples_of_their_events():
    raw = mne.io.RawArray(session().get_data(), cap(), first_samp=1234)
    raw.set_annotations(mne.Annotations([2, 5, 6.5], 0, "go")).save("x_raw.fif")
    run("export x_raw.fif --event go --out x-epo.fif")
    assert_allclose(mne.read_epochs("x-epo.fif").events[:, 0], mne.events_from_annotations(raw)[0][:, 0])
    assert "add --event" in run("export x_raw.fif --out x-ave.fif")["said"]


def test_no_part_of_a_split_recording_is_replaced_through_another():
    mne.io.RawArray(noise((len(cap().ch_names), 40_000), 1e-5), cap()).save("x_raw.fif", split_size="3MB")
    for source, target in [("x_raw-1.fif", "x_raw.fif"), ("x_raw-2.fif", "x_raw.fif"), ("x_raw.fif", "x_raw-2.fif")]:
        assert "is an input" in refusal(f"export {source} --out {target}")
