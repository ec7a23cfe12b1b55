"""MNE-Python's side of the benchmark. Writes the inputs and its results to a folder, and prints its times as JSON."""

import json
import sys
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median
from typing import TypeVar

import mne
import numba
import numpy as np

from reference import Array, ball_grid, lcmv_map, lead_field, write_table

Result = TypeVar("Result")


def timed(job: Callable[[], Result], repeats: int = 3) -> tuple[float, Result]:
    """The median time in ms, and the last result."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        result = job()
        times.append(1000 * (time.perf_counter() - start))
    return median(times), result


def neuromag() -> mne.Info:
    helmet = mne.channels.read_meg_canonical_info("neuromag")
    info = mne.create_info(helmet.ch_names, 1000.0, helmet.get_channel_types())
    for channel, source in zip(info["chs"], helmet["chs"], strict=True):
        channel.update(loc=source["loc"], coil_type=source["coil_type"])
    info["dev_head_t"] = mne.transforms.Transform("meg", "head", mne.transforms.translation(0, 0, 0.04))
    return info


def whole_head(folder: Path, evoked: mne.Evoked, noise: mne.Covariance, sphere: object) -> float:
    grid = ball_grid(5, 80, np.array([0.0, 0, 40]))
    # A small run first, so that numba's compiling is not counted.
    lcmv_map(evoked, lead_field(evoked.info, grid[:50], sphere), noise)
    elapsed, power = timed(lambda: lcmv_map(evoked, lead_field(evoked.info, grid, sphere), noise))
    write_table(folder / "mne-map.csv", "x_mm,y_mm,z_mm,value", np.column_stack([grid, power]))
    return elapsed


def sss(folder: Path, info: mne.Info, rng: np.random.Generator) -> float:
    """Sixty seconds from file to file, unregularised."""
    mne.io.RawArray(1e-13 * rng.standard_normal((306, 60_000)), info).save(folder / "bench_raw.fif")

    def job() -> None:
        raw = mne.io.read_raw_fif(folder / "bench_raw.fif", preload=True)
        clean = mne.preprocessing.maxwell_filter(raw, origin=(0, 0, 0.04), regularize=None, bad_condition="ignore")
        clean.save(folder / "mne_raw.fif", overwrite=True)

    return timed(job)[0]


def eloreta(evoked: mne.Evoked, noise: mne.Covariance, sphere: object, rng: np.random.Generator) -> float:
    """Lead fields, operator and map for 5124 sources of fixed orientation. Their places do not change the work."""
    # Off the z axis, where the fixed orientation would be radial and so silent.
    points = rng.permutation(ball_grid(5, 70, np.array([1.0, 1, 40])))[:5124]

    def job() -> None:
        forward = mne.convert_forward_solution(lead_field(evoked.info, points, sphere), surf_ori=True, force_fixed=True)
        operator = mne.minimum_norm.make_inverse_operator(evoked.info, forward, noise, fixed=True, depth=None)
        mne.minimum_norm.apply_inverse(evoked, operator, 0.1, "eLORETA")

    return timed(job)[0]


def dics(folder: Path, info: mne.Info, rhythm: Array, sphere: object, rng: np.random.Generator) -> float:
    """Lead fields, cross-spectra and the map, from a file of 40 trials of 1 s. `rhythm` is its field pattern."""
    noise = mne.make_ad_hoc_cov(info)
    waves = np.cos(2 * np.pi * (10 * np.arange(1000) / 1000 + rng.uniform(size=(40, 1, 1))))
    trials = rhythm[:, None] * waves + np.sqrt(noise.data)[:, None] * rng.standard_normal((40, 306, 1000))
    mne.EpochsArray(trials, info).save(folder / "bench-epo.fif")
    grid = ball_grid(5, 80, np.array([0.0, 0, 40]))
    white = mne.time_frequency.CrossSpectralDensity(np.diag(noise.data)[np.triu_indices(306)], info.ch_names, 10, 1000)
    options = {"pick_ori": "max-power", "weight_norm": "unit-noise-gain", "reduce_rank": True, "rank": "info"}

    def job() -> Array:
        cross = mne.time_frequency.csd_multitaper(mne.read_epochs(folder / "bench-epo.fif"), 8, 12, bandwidth=4).mean()
        forward = lead_field(info, grid, sphere)
        filters = mne.beamformer.make_dics(info, forward, cross, reg=0.05, noise_csd=white, depth=None, **options)
        # From a density to the power over that of white noise.
        return np.asarray(mne.beamformer.apply_dics_csd(cross, filters)[0].data[:, 0] * info["sfreq"] / 2)

    elapsed, power = timed(job)
    write_table(folder / "mne-dics.csv", "x_mm,y_mm,z_mm,value", np.column_stack([grid, power]))
    return elapsed


def fits(evoked: mne.Evoked, noise: mne.Covariance, sphere: object) -> float:
    every_tenth = mne.EvokedArray(evoked.data[:, ::10], evoked.info)
    return timed(lambda: mne.fit_dipole(every_tenth, noise, sphere), repeats=1)[0]


def main(folder: Path) -> None:
    mne.set_log_level("ERROR")
    info, sphere, rng = neuromag(), mne.make_sphere_model((0, 0, 0.04), None), np.random.default_rng(1)
    noise = mne.make_ad_hoc_cov(info)
    leads = lead_field(info, np.array([[-45.0, 10, 75], [40, -30, 70]]), sphere)["sol"]["data"]
    waves = 2e-8 * np.sin(2 * np.pi * np.outer([10, 17], np.arange(1000) / 1000))
    data = leads[:, [1, 3]] @ waves + np.sqrt(noise.data)[:, None] * rng.standard_normal((306, 1000))
    evoked = mne.EvokedArray(data - data.mean(axis=1, keepdims=True), info, comment="Benchmark")
    evoked.save(folder / "bench-ave.fif", overwrite=True)
    times = {
        "whole_head_ms": whole_head(folder, evoked, noise, sphere),
        "sss_ms": sss(folder, info, rng),
        "eloreta_ms": eloreta(evoked, noise, sphere, rng),
        "dics_ms": dics(folder, info, 2e-8 * leads[:, 1], sphere, rng),
        "fits_ms": fits(evoked, noise, sphere),
    }
    print(json.dumps({"version": mne.__version__, "numba": numba.__version__, **times}))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
