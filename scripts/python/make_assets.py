"""Write assets/ from the pinned packages. assets/README.md gives sources, licences and formats."""

from collections.abc import Callable
from pathlib import Path

import mne
import numpy as np

import anatomy
from reference import ARRAYS

ASSETS = Path(__file__).resolve().parents[2] / "assets"
MNE = Path(mne.__file__).parent
ACCURATE = 2


def write_rows(name: str, rows: list[list[str]]) -> None:
    (ASSETS / name).write_text("".join(",".join(row) + "\n" for row in rows))


def write_arrays() -> None:
    for name, system in ARRAYS.items():
        rows = []
        for channel in mne.channels.read_meg_canonical_info(system)["chs"]:
            position, axes = channel["loc"][:3], channel["loc"][3:]
            numbers = [f"{value:g}" for value in [*(position * 1000).round(3), *axes.round(4)]]
            rows.append([channel["ch_name"], str(int(channel["coil_type"])), *numbers])
        write_rows(f"{name}.csv", rows)


def write_coils() -> None:
    lines = (MNE / "data" / "coil_def.dat").read_text().splitlines()
    fields = iter(line.split() for line in lines if line.strip() and not line.startswith("#"))
    rows = []
    for header in fields:
        coil_class, coil_type, accuracy, count = header[:4]
        points = [[float(value) for value in next(fields)] for _ in range(int(count))]
        if int(accuracy) == ACCURATE:
            for weight, x, y, z, *normal in points:
                numbers = [weight, x * 1000, y * 1000, z * 1000, *normal]
                rows.append([coil_type, coil_class, *(f"{value:g}" for value in numbers)])
    write_rows("coils.csv", rows)


def on_scalp(montage: str) -> dict[str, list[str]]:
    """Electrodes on the template's scalp, in its head frame."""
    layout = mne.channels.make_standard_montage(montage)
    info = mne.create_info(layout.ch_names, 1.0, "eeg").set_montage(layout)
    positions = anatomy.onto_scalp(1000 * np.array([channel["loc"][:3] for channel in info["chs"]]))
    return {label: [f"{value:.1f}" for value in at] for label, at in zip(info.ch_names, positions, strict=True)}


def write_caps() -> None:
    standard = on_scalp("fsaverage_1005")
    for name, cap in {"eeg1005": standard, "eeg256": on_scalp("GSN-HydroCel-256")}.items():
        write_rows(f"{name}.csv", [[label, *at] for label, at in cap.items()])

    with_ears = on_scalp("colin27_1005")
    caps = {"ears": {label: with_ears[label] for label in ["A1", "A2", "M1", "M2"]}}
    for size in [32, 64]:
        # These two caps have 10-10 places, wired to the sockets in the order of their lists.
        wired = enumerate(mne.channels.make_standard_montage(f"biosemi{size}").ch_names)
        caps[f"BioSemi {size}"] = {f"{'AB'[at // 32]}{at % 32 + 1}": standard[label] for at, label in wired}
    caps |= {f"BioSemi {size}": on_scalp(f"biosemi{size}") for size in [128, 160, 256]}
    for size, ending in {32: "", 64: "_1.0", 128: ""}.items():
        net = on_scalp(f"GSN-HydroCel-{size}{ending}")
        caps[f"EGI HydroCel {size}"] = {label: at for label, at in net.items() if label != "Cz"}
    write_rows("caps.csv", [[f"{name}/{label}", *at] for name, cap in caps.items() for label, at in cap.items()])


def write_anatomy() -> None:
    parts: dict[str, Callable[[], bytes]] = {
        "head": anatomy.head_asset,
        "cortex": anatomy.cortex_asset,
        "pial": lambda: anatomy.pial_asset(10242),
        "coarsepial": lambda: anatomy.pial_asset(2562),
        "t1": anatomy.t1_asset,
        "atlas": anatomy.atlas_asset,
    }
    for name, make in parts.items():
        (ASSETS / f"{name}.bin").write_bytes(make())


if __name__ == "__main__":
    mne.set_log_level("ERROR")
    write_caps()
    write_anatomy()
    write_arrays()
    write_coils()
