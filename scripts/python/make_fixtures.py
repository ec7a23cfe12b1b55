"""Write tests/fixtures/: small inputs, and what MNE-Python makes of them."""

from pathlib import Path

import mne
import numpy as np

import anatomy
import formats
from reference import ARRAYS, Array, ball_grid, lcmv_map, lead_field, write_table

FIXTURES = Path(__file__).resolve().parents[2] / "tests" / "fixtures"
DIPOLE_COLUMNS = "x_mm,y_mm,z_mm,qx_nam,qy_nam,qz_nam"


def random_dipoles(rng: np.random.Generator) -> Array:
    directions = rng.standard_normal((12, 3))
    radii = np.linspace(5, 70, 12).clip(max=70)[:, None]
    positions = directions / np.linalg.norm(directions, axis=1, keepdims=True) * radii
    positions[-1] = [0, 0, 70]
    return np.hstack([positions, 20 * rng.standard_normal((12, 3))]).round(2)


def fields(info: mne.Info, dipoles: Array, head: object) -> Array:
    leads = lead_field(info, dipoles[:, :3], head)["sol"]["data"].reshape(-1, len(dipoles), 3)
    return np.asarray(np.einsum("cdk,dk->cd", leads, dipoles[:, 3:] * 1e-9))


def write_forward(dipoles: Array) -> None:
    write_table(FIXTURES / "dipoles.csv", DIPOLE_COLUMNS, dipoles)
    header = ",".join(f"dipole_{index + 1}" for index in range(len(dipoles)))
    sphere = mne.make_sphere_model((0, 0, 0), None)
    for name, system in ARRAYS.items():
        info = mne.channels.read_meg_canonical_info(system)
        write_table(FIXTURES / f"forward-{name}.csv", header, fields(info, dipoles, sphere))


def template_cap() -> mne.Info:
    table = np.loadtxt(FIXTURES.parents[1] / "assets" / "eeg1005.csv", delimiter=",", dtype=str)
    montage = mne.channels.make_dig_montage(
        dict(zip(table[:, 0], table[:, 1:].astype(float) / 1000, strict=True)), coord_frame="head"
    )
    return mne.create_info(mne.channels.make_standard_montage("fsaverage_1020").ch_names, 1.0, "eeg").set_montage(
        montage
    )


def write_template_forward(rng: np.random.Generator) -> None:
    """Boundary elements on the template's own meshes, for sources at least 10 mm inside."""
    shells, triangles = anatomy.shells()
    center = shells[0].mean(axis=0)
    points = center + (shells[0][rng.choice(642, 200)] - center) * rng.uniform(0.2, 0.9, (200, 1))
    deep_enough = np.linalg.norm(points[:, None] - shells[0], axis=2).min(axis=1) >= 11
    dipoles = np.hstack([points[deep_enough][:30], 20 * rng.standard_normal((30, 3))]).round(2)
    write_table(FIXTURES / "dipoles-template.csv", DIPOLE_COLUMNS, dipoles)
    header = ",".join(f"dipole_{index + 1}" for index in range(len(dipoles)))

    helmet = mne.channels.read_meg_canonical_info("ctf151")
    helmet["dev_head_t"] = mne.transforms.Transform("meg", "head", mne.transforms.translation(0, 0.016, 0.062))
    for name, info, count in [("ctf151", helmet, 1), ("eeg1020", template_cap(), 3)]:
        surfaces = [{"rr": shell.round(2), "tris": triangles} for shell in shells[:count]]
        model = mne.bem._surfaces_to_bem(surfaces[::-1], [1, 3, 4][:count][::-1], [0.3, 0.006, 0.3][:count][::-1])
        readings = fields(info, dipoles, mne.make_bem_solution(model))
        write_table(FIXTURES / f"bem-{name}.csv", header, readings - readings.mean(axis=0) if count == 3 else readings)


def small_info() -> mne.Info:
    """Every third site of the Neuromag helmet, tilted and raised, with a bad channel."""
    full = mne.channels.read_meg_canonical_info("neuromag")
    picked = mne.pick_info(full, [index for index in range(306) if index // 3 % 3 == 0])
    info = mne.create_info(picked.ch_names, 500.0, picked.get_channel_types())
    for channel, source in zip(info["chs"], picked["chs"], strict=True):
        channel.update(loc=source["loc"], coil_type=source["coil_type"])
    placement = mne.transforms.translation(0.002, 0.005, 0.04) @ mne.transforms.rotation(0.15, -0.05, 0.1)
    info["dev_head_t"] = mne.transforms.Transform("meg", "head", placement)
    info["bads"] = [info.ch_names[4]]
    return info


def write_average(rng: np.random.Generator) -> None:
    """An average with mixed sensors, projectors and correlated noise; its covariance; and MNE's LCMV map."""
    info, sphere = small_info(), mne.make_sphere_model((0, 0, 0.04), None)
    levels = np.where(np.array(info.get_channel_types()) == "mag", 20e-15, 5e-13)[:, None]
    mixing = levels * (np.eye(102) + 0.05 * rng.standard_normal((102, 102)))
    times = np.arange(-50, 150) / 500
    source = fields(info, np.array([[-40.0, 10, 80, 0, 30, 0]]), sphere) * np.exp(-(((times - 0.1) / 0.03) ** 2))
    data = source + mixing @ rng.standard_normal((102, len(times))) + 5 * levels * rng.standard_normal((102, 1))
    evoked = mne.EvokedArray(data, info, tmin=times[0], comment="Tone")
    evoked.add_proj(mne.compute_proj_evoked(mne.EvokedArray(mixing, info), n_grad=1, n_mag=2))
    other = mne.EvokedArray(data[:, ::-1], evoked.info, tmin=times[0], comment="Reversed")
    mne.write_evokeds(FIXTURES / "small-ave.fif.gz", [other, evoked], overwrite=True)
    noise = mne.Covariance(mixing @ mixing.T, info.ch_names, [], [], 1000)
    noise.save(FIXTURES / "small-cov.fif.gz", overwrite=True)

    grid = ball_grid(10, 70, np.array([0.0, 0, 40]))
    evoked.apply_baseline((None, 0)).apply_proj()
    power = lcmv_map(evoked, lead_field(info, grid, sphere), noise)
    write_table(FIXTURES / "small-lcmv.csv", "x_mm,y_mm,z_mm,value", np.column_stack([grid, power / power.max()]))


def write_raws() -> None:
    """Sample s of channel c is (c + 1) * s fT, in each sample format, over several buffers."""
    info = mne.pick_info(small_info(), [2, 5, 8])
    for channel in info["chs"]:
        channel["cal"] = 1e-15
    data = np.outer([1, 2, 3], np.arange(50)) * 1e-15 * (1 + 1e-6)
    for fmt in ["short", "int", "single", "double"]:
        raw = mne.io.RawArray(data, info, first_samp=77)
        raw.save(FIXTURES / f"ramp-{fmt}_raw.fif", fmt=fmt, buffer_size_sec=0.032, overwrite=True)


if __name__ == "__main__":
    mne.set_log_level("ERROR")
    write_forward(random_dipoles(np.random.default_rng(1)))
    write_average(np.random.default_rng(2))
    write_raws()
    formats.write_all(FIXTURES, template_cap())
    write_template_forward(np.random.default_rng(3))
