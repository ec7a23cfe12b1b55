"""Annotations, bad spans and triggers, on files made here. The argument is the path of the `dipolab` command."""

import json
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from datetime import UTC, datetime
from pathlib import Path

import mne
import numpy as np
from numpy.testing import assert_allclose, assert_equal
from numpy.typing import NDArray

NAMES = ["Fz", "Cz", "Pz", "C3", "C4", "O1", "O2"]
RATE = 100


def dipolab(*words: object) -> tuple[str, str]:
    """What the command prints, and what it warns of."""
    done = subprocess.run([sys.argv[1], *map(str, words)], capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    return done.stdout, done.stderr


def noise(seconds: int) -> NDArray[np.float64]:
    """In volts, referred to the average."""
    data = np.random.default_rng(1).normal(size=(len(NAMES), seconds * RATE)) * 1e-5
    return np.asarray(data - data.mean(axis=0))


def average(path: Path, event: str) -> mne.Evoked:
    out = path.with_name("mean-ave.fif")
    dipolab("export", path, "--event", event, "--epoch", "-200,300", "--out", out)
    return mne.read_evokeds(out, 0)


def write_edf(path: Path, kind: str, lists: Sequence[str], status: Sequence[int] = ()) -> None:
    """Records of one second. `lists` are each record's annotations; `status` holds triggers from 0 to 255."""
    labels = [*NAMES, "Status" if status else "EDF Annotations"]
    low, high = (0, 255) if status else (-1, 1)
    columns: list[tuple[int, Sequence[object]]] = [(16, labels), (80, [""] * 8), (8, ["uV"] * 7 + [""])]
    columns += [(8, [-327.68] * 7 + [low]), (8, [327.67] * 7 + [high]), (8, [-32768] * 8), (8, [32767] * 8)]
    columns += [(80, [""] * 8), (8, [RATE] * 8), (32, [""] * 8)]
    header = f"{0:<168}01.01.2000.00.00{256 * 9:<8}{kind:<44}{len(lists):<8}{1:<8}{8:<4}"
    header += "".join(f"{value!s:<{width}}" for width, values in columns for value in values)
    stored = (noise(len(lists)) * 1e8).round().astype("<i2")
    codes = (np.array(status) * 257 - 32768).astype("<i2")
    with path.open("wb") as file:
        file.write(header.encode())
        for index, text in enumerate(lists):
            second = slice(index * RATE, (index + 1) * RATE)
            last = codes[second].tobytes() if status else text.encode().ljust(2 * RATE, b"\0")
            file.write(stored[:, second].tobytes() + last)


def check_fif_annotations(out: Path) -> None:
    for date in [None, datetime(2020, 1, 1, tzinfo=UTC)]:
        raw = mne.io.RawArray(noise(12), mne.create_info(NAMES, RATE, "eeg"), first_samp=1234)
        raw.set_meas_date(date)
        names = ["go: left"] * 4 + ["bad blink", "BAD boundary"]
        raw.set_annotations(mne.Annotations([1, 3, 5, 7, 2.5, 7.1], [0, 0, 0, 0, 0.6, 0], names))
        raw.save(out / "marked_raw.fif", overwrite=True)
        theirs = mne.Epochs(raw, event_id=["go: left"], tmin=-0.2, tmax=0.3, baseline=None).average()
        ours = average(out / "marked_raw.fif", "go: left")
        assert_equal([ours.nave, theirs.nave], [2, 2])
        assert_allclose(ours.data, theirs.data, atol=1e-11)

        dipolab("export", out / "marked_raw.fif", "--out", out / "copy_raw.fif")
        copy = mne.io.read_raw_fif(out / "copy_raw.fif").annotations
        assert_equal(list(copy.description), list(raw.annotations.description))
        assert_allclose([copy.onset, copy.duration], [raw.annotations.onset, raw.annotations.duration], atol=1e-5)


def check_edf_gaps(out: Path) -> None:
    lists = [f"+{time}\x14\x14\0" for time in [0, 1, 2, 60, 61, 62]]
    # All are in the first record: one before the gap, one that reaches across it, one in it and two after it.
    lists[0] += "".join(f"+{time}\x14go\x14\0" for time in [1.5, 2.9, 30, 60.5, 62.5])
    lists[4] += "+62.2\x150.2\x14BAD_move\x14\0"
    write_edf(out / "gaps.edf", "EDF+D", lists)
    ours, data = average(out / "gaps.edf", "go"), noise(6)
    assert_equal(ours.nave, 2)
    assert_allclose(ours.data, (data[:, 130:181] + data[:, 330:381]) / 2, atol=2e-8)
    described = json.loads(dipolab("info", out / "gaps.edf", "--events")[0])
    assert_allclose(sorted(described["bad_spans_ms"]), [[3000, 3000], [5200, 5390]])


def check_edf_status(out: Path) -> None:
    write_edf(out / "status.edf", "", ["", ""], [0] * 50 + [7] * 9 + [0] * 50 + [200] + [0] * 90)
    assert_equal(json.loads(dipolab("info", out / "status.edf", "--events")[0])["events"], {"7": 1, "200": 1})


if __name__ == "__main__":
    mne.set_log_level("ERROR")
    checks = [check_fif_annotations, check_edf_gaps, check_edf_status]
    with tempfile.TemporaryDirectory() as folder:
        for check in checks:
            check(Path(folder))
    print(f"marks: {len(checks)} passed, 0 failed")
