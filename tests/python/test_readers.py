"""BrainVision, EEGLAB, CTF and BIDS give the samples, positions and events that MNE-Python reads."""

import json
import shutil
from collections import Counter
from pathlib import Path

import mne
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.io import savemat

from support import RATE, TEN_TWENTY, cap, copy_of, miss, noise, positions, real, refusal, run, write_positions

COUNT = len(TEN_TWENTY)
STORED = np.round(noise((COUNT, 400), 300))


def assert_same(ours, theirs):
    assert ours.ch_names == theirs.ch_names
    assert ours.info["sfreq"] == theirs.info["sfreq"]
    assert ours.info["bads"] == theirs.info["bads"]
    assert_allclose(ours.get_data(), theirs.get_data(), rtol=1e-6)
    placed = np.isfinite(positions(theirs.info)).all(axis=1)
    assert_allclose(positions(ours.info)[placed], positions(theirs.info)[placed], atol=1e-6)
    marks = [
        sorted((round(own["onset"] * raw.info["sfreq"]), own["description"]) for own in raw.annotations)
        for raw in [ours, theirs]
    ]
    assert [mark for mark in marks[0] if not mark[1].startswith("EDGE")] == marks[1]


def write_vision(stem="x", number="INT_16", order="MULTIPLEXED", more="", encoding="utf-8", newline="\n"):
    rows = STORED if order == "VECTORIZED" else STORED.T
    if number == "ASCII":
        lines = [" ".join(["skip", *(f"{value:.1f}".replace(".", ",") for value in row)]) for row in rows]
        Path(f"{stem}.eeg").write_text("\n".join(["headings", *lines]) + "\n")
        layout = "[ASCII Infos]\nDecimalSymbol=,\nSkipLines=1\nSkipColumns=1"
    else:
        kind = {"INT_16": "i2", "INT_32": "i4", "IEEE_FLOAT_32": "f4"}[number]
        rows.astype(("<", ">")["BigEndian" in more] + kind).tofile(f"{stem}.eeg")
        layout = f"[Binary Infos]\nBinaryFormat={number}\n{more}"
    channels = "\n".join(f"Ch{at}={name},,0.1,µV" for at, name in enumerate(TEN_TWENTY, 1))
    header = (
        f"Brain Vision Data Exchange Header File Version 1.0\n[Common Infos]\nDataFile={stem}.eeg\n"
        f"MarkerFile={stem}.vmrk\nDataFormat={'ASCII' if number == 'ASCII' else 'BINARY'}\nDataOrientation={order}\n"
        f"NumberOfChannels={COUNT}\nSamplingInterval={1e6 / RATE}\n{layout}\n[Channel Infos]\n{channels}\n"
    )
    markers = (
        f"Brain Vision Data Exchange Marker File, Version 1.0\n[Common Infos]\nDataFile={stem}.eeg\n[Marker Infos]\n"
        "Mk1=New Segment,,1,1,0\nMk2=Stimulus,S  1,101,1,0\nMk3=Comment,Töne\\1 laut,150,1,0\n"
        "Mk4=New Segment,,290,1,0\nMk5=Stimulus,S  1,301,1,0\n"
    )
    for ending, text in {"vhdr": header, "vmrk": markers}.items():
        Path(f"{stem}.{ending}").write_text(text, encoding=encoding, newline=newline)


@pytest.mark.parametrize("order", ["MULTIPLEXED", "VECTORIZED"])
@pytest.mark.parametrize("number", ["INT_16", "INT_32", "IEEE_FLOAT_32", "ASCII"])
def test_every_layout_of_brainvision(number, order):
    write_vision()
    theirs = mne.io.read_raw_brainvision("x.vhdr", preload=True)
    write_vision(number=number, order=order)
    assert_same(copy_of("x.vhdr"), theirs)


@pytest.mark.parametrize(("encoding", "newline"), [("utf-8-sig", "\r\n"), ("cp1252", "\r"), ("utf-16", "\r\n")])
def test_a_header_in_any_encoding(encoding, newline):
    write_vision()
    theirs = mne.io.read_raw_brainvision("x.vhdr", preload=True)
    write_vision(more="UseBigEndianOrder=YES", encoding=encoding, newline=newline)
    assert_same(copy_of("x.vhdr"), theirs)


def test_no_trial_crosses_a_new_segment():
    write_vision()
    said = run(["export", "x.vhdr", "--event", "Stimulus/S  1", "--epoch", "-100,200", "--out", "x-ave.fif"])["said"]
    assert "Averaged 1 trials" in said


def test_renamed_and_missing_parts():
    write_vision()
    for ending in ["vhdr", "vmrk", "eeg"]:
        Path(f"x.{ending}").rename(f"y.{ending}")
    assert "so y.eeg is read" in run("info y.vhdr")["said"]
    assert ".vhdr" in refusal("info y.eeg")
    Path("y.eeg").unlink()
    assert "x.eeg, which is not there" in refusal("info y.vhdr")


def write_set(inside, compressed, flat, trials=1):
    x, y, z = 1000 * positions(cap(TEN_TWENTY)).T
    kinds = [(key, object) for key in ["labels", "X", "Y", "Z"]]
    length = 400 // trials
    events = [(name, at * length + 21.0, at + 1.0) for at, name in enumerate(["left", "right"] * 2)][:trials]
    events += [("press", 60.4, 1.0)] if trials == 1 else []
    samples = STORED.astype("<f4").reshape((COUNT, length, trials), order="F").squeeze()
    STORED.T.astype("<f4").tofile("x.fdt")
    fields = {
        "nbchan": COUNT,
        "pnts": length,
        "trials": trials,
        "srate": float(RATE),
        "xmin": -0.1 * (trials > 1),
        "xmax": (length - 1) / RATE - 0.1 * (trials > 1),
        "data": samples if inside else "x.fdt",
        "chanlocs": np.array(list(zip(TEN_TWENTY, y, -x, z, strict=True)), kinds),
        "event": np.array(events, [(key, object) for key in ["type", "latency", "epoch"]]),
    }
    savemat("x.set", fields if flat else {"EEG": fields}, do_compression=compressed)


@pytest.mark.parametrize(("inside", "compressed", "flat"), [(0, 0, 0), (1, 0, 1), (1, 1, 0), (0, 1, 1)])
def test_continuous_eeglab(inside, compressed, flat):
    write_set(inside, compressed, flat)
    assert_same(copy_of("x.set"), mne.io.read_raw_eeglab("x.set"))


@pytest.mark.parametrize("inside", [False, True])
def test_epoched_eeglab(inside):
    write_set(inside, True, False, trials=4)
    run("export x.set --out x-epo.fif")
    ours = mne.read_epochs("x-epo.fif")
    assert ours.tmin == -0.1
    assert_allclose(ours["right"].get_data(), np.array(np.split(STORED, 4, axis=1)[1::2]) * 1e-6, rtol=1e-6)


@pytest.mark.parametrize(
    ("name", "start", "word"),
    [
        ("x.set", b"MATLAB 7.3 MAT-file", "HDF5"),
        ("x.gdf", b"GDF 2.20", "read_raw_gdf"),
        ("x.cnt", b"Version 3.0", "Neuroscan"),
        ("x.con", b"\2\0\0\0", "KIT"),
        ("c,rfDC", b"\1\0\0\0", "BTi"),
        ("x.xdf", b"XDF:", "XDF"),
    ],
)
def test_other_formats_are_refused_by_name(name, start, word):
    Path(name).write_bytes(start + b"\0\1" * 300)
    assert word in refusal(["info", name])


@pytest.mark.parametrize(
    "name", ["brainvision/test.vhdr", "brainvision/testv2.vhdr", "eeglab/attention.set", "somatosensory.ds"]
)
def test_real_recordings(name):
    theirs = mne.io.read_raw(real(name))
    ours = copy_of(real(name))
    assert_same(ours, theirs)
    assert run(["info", real(name), "--events"])["events"].items() >= Counter(theirs.annotations.description).items()


def test_locs_name_and_place_numbered_channels():
    ours = copy_of(real("eeglab/attention.set"), "--sensors", real("eeglab/attention.locs"))
    theirs = mne.channels.read_custom_montage(real("eeglab/attention.locs")).get_positions()["ch_pos"]
    assert ours.ch_names == list(theirs)
    assert Counter(ours.get_channel_types()) == {"eeg": 30, "eog": 2}
    ours.pick("eeg")
    assert_allclose(positions(ours.info), [theirs[name] for name in ours.ch_names], atol=1e-6)


def test_ctf_keeps_its_coils_and_compensation():
    theirs = mne.io.read_raw_ctf(real("somatosensory.ds"), preload=True)
    ours = copy_of(real("somatosensory.ds")).load_data()
    assert_allclose(ours.info["dev_head_t"]["trans"], theirs.info["dev_head_t"]["trans"], atol=1e-6)
    for own, other in zip(ours.info["chs"][1:], theirs.info["chs"][1:], strict=True):
        assert own["coil_type"] & 0xFFFF == other["coil_type"] & 0xFFFF
        assert_allclose(own["loc"], other["loc"], atol=1e-6)
    undone = [raw.apply_gradient_compensation(0).get_data("mag") for raw in [ours, theirs]]
    assert_allclose(*undone, rtol=1e-4, atol=1e-17)
    fits = [
        run(["fit", real(name), "--baseline", "0,40", "--time", "104"])
        for name in ["somatosensory.ds", "somatosensory-ctf_raw.fif"]
    ]
    assert miss(fits[0], fits[1]["position_mm"]) < 0.05


def test_ctf_markers_and_bad_segments():
    shutil.copytree(real("somatosensory.ds"), "somatosensory.ds", copy_function=shutil.copyfile)
    folder = Path("somatosensory.ds")
    folder.chmod(0o755)
    (folder / "bad.segments").write_text("1\t0.1\t0.12\n")
    (folder / "MarkerFile.mrk").write_text(
        "NUMBER OF MARKERS:\n1\n\nCLASSGROUPID:\n3\nNAME:\ntap\nCOMMENT:\n\nNUMBER OF SAMPLES:\n2\nLIST OF SAMPLES:\n"
        "TRIAL NUMBER\t\tTIME FROM SYNC POINT (in seconds)\n  +0\t  +0.02\n  +1\t  -0.008\n\n"
    )
    assert_same(copy_of(folder), mne.io.read_raw_ctf(folder))


def test_bids_sidecars():
    folder = Path("sub-01/eeg")
    folder.mkdir(parents=True)
    write_vision("sub-01_task-a_eeg")
    for path in Path().glob("sub-01_*"):
        path.rename(folder / path.name)
    Path("task-a_eeg.json").write_text(json.dumps({"PowerLineFrequency": 60}))
    rows = [f"{name}\t{'VEOG' if name == 'Fp1' else 'EEG'}\t{'bad' if name == 'Cz' else 'good'}" for name in TEN_TWENTY]
    (folder / "sub-01_task-a_channels.tsv").write_text("\n".join(["name\ttype\tstatus", *rows]))
    (folder / "sub-01_task-a_events.tsv").write_text("onset\tduration\ttrial_type\n0.5\tn/a\tface\n1.5\t0\tface\n")
    (folder / "sub-01_task-b_events.tsv").write_text("onset\tduration\ttrial_type\n0.5\t0\thouse\n")
    places = positions(cap(TEN_TWENTY))
    write_positions(folder / "sub-01_electrodes.tsv", TEN_TWENTY, 100 * places[:, [1, 0, 2]] * [1, -1, 1])
    frame = {"EEGCoordinateSystem": "CTF", "EEGCoordinateUnits": "cm"}
    (folder / "sub-01_coordsystem.json").write_text(json.dumps(frame))

    ours = copy_of(folder / "sub-01_task-a_eeg.vhdr")
    assert (ours.info["bads"], ours.get_channel_types()[0], ours.info["line_freq"]) == (["Cz"], "eog", 60)
    assert_allclose(positions(ours.info)[1:], places[1:], atol=1e-6)
    assert_allclose(ours.annotations.onset[ours.annotations.description == "face"], [0.5, 1.5])
    assert "house" not in ours.annotations.description
