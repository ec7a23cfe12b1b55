"""Write assets/ from the pinned packages. assets/README.md gives sources, licences and formats."""

from pathlib import Path

import mne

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


if __name__ == "__main__":
    write_arrays()
    write_coils()
