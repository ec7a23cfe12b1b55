"""One visual experiment in every format that Dipolab reads, written by other people's libraries."""

from pathlib import Path

import mne
import numpy as np
import pyedflib
from scipy.io import savemat

import anatomy
from reference import Array, lead_field

SFREQ = 128
ONSETS = np.arange(1, 12) * SFREQ
SOURCE_MM = [-30.0, -35, 65]
CLINICAL_NAMES = {"T7": "T3", "T8": "T4", "P7": "T5", "P8": "T6"}


def visual_raw(cap: mne.Info, rng: np.random.Generator) -> mne.io.RawArray:
    """A response 100 ms after each trigger 1, on noise, offsets and drift. Trigger 2 has no response."""
    sphere = mne.make_sphere_model((0, 0.015, 0.045), 0.095)
    field = lead_field(cap, np.array([SOURCE_MM]), sphere)["sol"]["data"] @ np.array([-0.3, -1, 0.2]) * 1e-7
    times = np.arange(13 * SFREQ) / SFREQ
    wave = sum(np.exp(-(((times - onset / SFREQ - 0.1) / 0.03) ** 2)) for onset in ONSETS)
    drift = 2e-5 * (rng.standard_normal((21, 1)) + rng.standard_normal((21, 1)) * times / 13)
    trigger = np.zeros(len(times))
    trigger[ONSETS], trigger[ONSETS[:3] + 80] = 1, 2
    info = mne.create_info([*cap.ch_names, "STI 014"], SFREQ, ["eeg"] * 21 + ["stim"]).set_montage(cap.get_montage())
    return mne.io.RawArray(
        np.vstack([np.outer(field, wave) + drift + 1e-6 * rng.standard_normal(drift.shape), trigger]), info
    )


def write_edf(path: Path, names: list[str], microvolts: Array, trigger: Array) -> None:
    """EDF+ gets annotations and a slow extra signal; BDF gets a status channel with its high bits set."""
    is_bdf = path.suffix == ".bdf"
    most = 2**23 - 1 if is_bdf else 2**15 - 1
    digital = {"digital_min": -most - 1, "digital_max": most}
    headers = pyedflib.highlevel.make_signal_headers(
        names, sample_frequency=SFREQ, physical_min=-300, physical_max=200, **digital
    )
    if is_bdf:
        extra = pyedflib.highlevel.make_signal_header("Status", "Boolean", SFREQ, -most - 1, most, **digital)
    else:
        extra = pyedflib.highlevel.make_signal_header("Resp", "mV", 8, **digital)
    signals = [*np.ascontiguousarray(microvolts), trigger + 2**20 if is_bdf else np.zeros(13 * 8)]
    with pyedflib.EdfWriter(
        str(path), len(signals), pyedflib.FILETYPE_BDF if is_bdf else pyedflib.FILETYPE_EDFPLUS
    ) as file:
        file.setSignalHeaders([*headers, extra])
        file.setStartdatetime("01 Jan 2000 00:00:00")
        file.writeSamples(signals)
        for onset in [] if is_bdf else ONSETS:
            file.writeAnnotation(onset / SFREQ, -1, "Flash")


def write_electrodes(folder: Path, names: list[str], positions_m: Array) -> None:
    def rows(labels: list[str], points: Array, gap: str) -> str:
        return "".join(
            gap.join([label, *(f"{value:.6g}" for value in point)]).lstrip() + "\n"
            for label, point in zip(labels, points, strict=True)
        )

    (folder / "electrodes.tsv").write_text("name\tx\ty\tz\n" + rows(names, positions_m, "\t") + "EOG\tn/a\tn/a\tn/a\n")
    labels = "".join(name + "\n" for name in names)
    positions = rows([""] * 21, positions_m * 1000, " ")
    (folder / "electrodes.elc").write_text(
        f"# ASA\nUnitPosition\tmm\nNumberPositions=\t21\nPositions\n{positions}Labels\n{labels}"
    )
    # In cm, in a frame with x to the nose and a shifted origin, which the fiducials undo.
    points = np.vstack([[[0, 0.1, 0], [-0.08, 0, 0], [0.08, 0, 0]], positions_m]) @ np.array(
        [[0, -1, 0], [1, 0, 0], [0, 0, 1]]
    ) - [0, 0, 0.04]
    (folder / "electrodes.sfp").write_text(rows(["FidNz", "FidT9", "FidT10", *names], points * 100, "\t"))


def write_coils(folder: Path) -> None:
    header = "name,coil_type,x_mm,y_mm,z_mm,ex_x,ex_y,ex_z,nx,ny,nz\n"
    channels = mne.channels.read_meg_canonical_info("neuromag")["chs"][:6]
    rows = [
        [ch["ch_name"], int(ch["coil_type"]), *(ch["loc"][:3] * 1000).round(3), *ch["loc"][3:6], *ch["loc"][9:]]
        for ch in channels
    ]
    (folder / "coils.csv").write_text(header + "".join(",".join(map(str, row)) + "\n" for row in rows))


def write_set(path: Path) -> None:
    """An EEGLAB dataset of two trials, not compressed, so that damage to it reaches the reader."""
    places = [("Fz", 60.0, 0.0, 60.0), ("C3", 0.0, 60.0, 60.0), ("C4", 0.0, -60.0, 60.0), ("Pz", -60.0, 0.0, 60.0)]
    events = [("left", 3.0, 1.0), ("right", 11.0, 2.0)]
    fields = {
        "nbchan": 4.0,
        "pnts": 8.0,
        "trials": 2.0,
        "srate": 100.0,
        "xmin": -0.02,
        "data": np.sin(np.arange(64, dtype="<f4")).reshape(4, 8, 2),
        "chanlocs": np.array(places, [(key, object) for key in ["labels", "X", "Y", "Z"]]),
        "event": np.array(events, [(key, object) for key in ["type", "latency", "epoch"]]),
    }
    savemat(path, {"EEG": fields}, appendmat=False)


def write_all(folder: Path, cap: mne.Info) -> None:
    raw = visual_raw(cap, np.random.default_rng(4))
    raw.save(folder / "visual_raw.fif.gz", overwrite=True)
    names, (*eeg, trigger) = cap.ch_names, raw.get_data()
    write_edf(
        folder / "visual.edf",
        [f"EEG {CLINICAL_NAMES.get(name, name).upper()}-REF" for name in names],
        np.array(eeg) * 1e6,
        trigger,
    )
    write_edf(folder / "visual.bdf", [name.ljust(4, ".") for name in names], np.array(eeg) * 1e6, trigger)

    epochs = mne.Epochs(raw, mne.find_events(raw), {"Flash": 1, "Blank": 2}, -0.125, 0.25, baseline=None, preload=True)
    epochs.save(folder / "small-epo.fif.gz", overwrite=True)
    average = epochs["Flash"].average()
    table = np.column_stack([average.times * 1000, average.data.T * 1e6])
    np.savetxt(
        folder / "visual.csv", table, fmt="%.4f", delimiter=",", header=",".join(["time_ms", *names]), comments=""
    )

    write_electrodes(folder, names, np.array([channel["loc"][:3] for channel in cap["chs"]]))
    write_coils(folder)
    icosahedron = mne.surface._get_ico_surface(1)
    surface = {"rr": anatomy.shells()[0][0].mean(axis=0) + 80 * icosahedron["rr"], "tris": icosahedron["tris"]}
    mne.write_bem_surfaces(folder / "tiny-bem.fif", mne.bem._surfaces_to_bem([surface], [1], [0.3]), overwrite=True)
    write_set(folder / "tiny.set")
