"""Runs the command in DIPOLAB, and makes recordings with a known source through MNE-Python."""

import json
import os
import subprocess
from functools import cache
from pathlib import Path

import mne
import numpy as np
import pytest

RATE = 200
SOURCE_MM = [-40, 5, 75]
TEN_TWENTY = ["Fp1", "Fp2", "F7", "F3", "Fz", "F4", "F8", "T7", "C3", "Cz", "C4", "T8"]
TEN_TWENTY += ["P7", "P3", "Pz", "P4", "P8", "O1", "O2"]
FORTY = [*TEN_TWENTY, "AF3", "AF4", "FC5", "FC1", "FC2", "FC6", "CP5", "CP1", "CP2", "CP6", "PO3", "PO4", "Oz"]
FORTY += ["C5", "C1", "C2", "C6", "FCz", "CPz", "TP9", "TP10"]


def execute(command):
    """`command` is a list of words, or a text that is split at its spaces."""
    words = command.split() if isinstance(command, str) else map(str, command)
    return subprocess.run([os.environ["DIPOLAB"], *words], capture_output=True, text=True, check=False)


def run(command):
    """What it prints, with its warnings under "said"."""
    done = execute(command)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout or "{}") | {"said": done.stderr}


def refusal(command):
    done = execute(command)
    assert done.returncode == 2, done.stdout + done.stderr
    return done.stderr


def copy_of(path, *options):
    run(["export", path, "--out", "copy_raw.fif", *options])
    return mne.io.read_raw_fif("copy_raw.fif", allow_maxshield="yes")


def real(name):
    folder = Path(os.environ.get("DIPOLAB_RECORDINGS", ""))
    if not (folder / name).exists():
        pytest.skip(f"no {name}; set DIPOLAB_RECORDINGS")
    return folder / name


def miss(result, position_mm=SOURCE_MM):
    found = result["peaks"][0] if "peaks" in result else result
    return np.linalg.norm(np.subtract(found["position_mm"], position_mm))


def positions(info):
    return np.array([channel["loc"][:3] for channel in info["chs"]])


def cap(names=FORTY, montage="fsaverage_1005"):
    return mne.create_info(names, RATE, "eeg").set_montage(montage)


def helmet(step=1):
    info = mne.channels.read_meg_canonical_info("neuromag")
    info = mne.pick_info(info, np.arange(0, 306, step))
    made = mne.create_info(info.ch_names, RATE, info.get_channel_types())
    for own, theirs in zip(made["chs"], info["chs"], strict=True):
        own.update(loc=theirs["loc"], coil_type=theirs["coil_type"])
    made["dev_head_t"] = mne.transforms.Transform("meg", "head", mne.transforms.translation(0, 0, 0.045))
    return made


def on_sphere(info):
    """With the electrodes moved onto the sphere that fits them, as in Dipolab; and that sphere."""
    radius, center = mne.bem._fit_sphere(positions(info))
    moved = info.copy()
    for channel, offset in zip(moved["chs"], positions(info) - center, strict=True):
        channel["loc"][:3] = center + radius * offset / np.linalg.norm(offset)
    return moved, mne.make_sphere_model(center, radius)


def fields(info, places_mm, moments_nam, center_mm=(0, 0, 40)):
    """Channels x dipoles."""
    if "eeg" in info.get_channel_types():
        info, sphere = on_sphere(info)
    else:
        sphere = mne.make_sphere_model(np.array(center_mm) / 1000, None)
    places = np.array(places_mm, float) / 1000
    space = mne.setup_volume_source_space(pos={"rr": places, "nn": np.tile([0.0, 0, 1], (len(places), 1))})
    gain = mne.make_forward_solution(info, None, space, sphere)["sol"]["data"]
    return np.einsum("cpd,pd->cp", gain.reshape(len(gain), -1, 3), np.array(moments_nam, float) * 1e-9)


def field(info, place_mm=SOURCE_MM, **options):
    return fields(info, [place_mm], [[0, 50, 10]], **options)[:, 0]


def pulse(pattern, samples=61):
    """From -100 ms, with its peak at 100 ms."""
    return np.outer(pattern, np.exp(-(((np.arange(samples) / RATE - 0.2) / 0.03) ** 2)))


def noise(shape, level, seed=1):
    return np.random.default_rng(seed).normal(size=shape) * level


@cache
def background():
    """The fields of 150 dipoles all over the brain, at the electrodes FORTY."""
    directions = noise((150, 3), 1, seed=2)
    places = 55 * directions / np.linalg.norm(directions, axis=1, keepdims=True) + [0, 15, 50]
    return fields(cap(), places, noise((150, 3), 3, seed=3))


def session(trials=40, strength=1.0):
    """EEG with brain noise, and a response 100 ms after each "go", which comes every second."""
    count = (trials + 2) * RATE
    data = background() @ noise((150, count), 1, seed=4) + noise((len(FORTY), count), 5e-7)
    response = strength * pulse(field(cap()))
    for trial in range(1, trials + 1):
        data[:, trial * RATE - 20 : trial * RATE + 41] += response
    return mne.io.RawArray(data, cap()).set_annotations(mne.Annotations(np.arange(1, trials + 1), 0, "go"))


def write_table(path, names, data, unit="V", scale=1.0):
    """Samples from -100 ms."""
    rows = np.column_stack([np.arange(data.shape[1]) / RATE - 0.1, data.T * scale])
    np.savetxt(path, rows, delimiter=",", header=",".join(["time_s", *(f"{n} ({unit})" for n in names)]), comments="")


def write_positions(path, names, places, headings="name x y z"):
    lines = [headings.split(), *([name, *map(str, place)] for name, place in zip(names, places, strict=True))]
    Path(path).write_text("".join("\t".join(line) + "\n" for line in lines))
