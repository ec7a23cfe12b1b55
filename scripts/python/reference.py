"""MNE-Python's way of doing Dipolab's jobs, shared by the fixtures and the benchmark."""

from pathlib import Path
from typing import Any

import mne
import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
ARRAYS = {"neuromag306": "neuromag", "ctf151": "ctf151", "ctf275": "ctf275"}


def write_table(path: Path, header: str, rows: Array) -> None:
    np.savetxt(path, rows, fmt="%.6g", delimiter=",", header=header, comments="")


def ball_grid(step_mm: float, radius_mm: float, center_mm: Array) -> Array:
    """Dipolab's ball grid in its order (z fastest), without the silent centre."""
    steps = np.arange(-(radius_mm // step_mm), radius_mm // step_mm + 1) * step_mm
    offsets = np.stack(np.meshgrid(steps, steps, steps, indexing="ij"), axis=-1).reshape(-1, 3)
    distance = np.linalg.norm(offsets, axis=1)
    return np.asarray(center_mm + offsets[(distance > 0) & (distance <= radius_mm)])


def lead_field(info: mne.Info, positions_mm: Array, head: object) -> dict[str, Any]:
    normals = np.tile([0.0, 0.0, 1.0], (len(positions_mm), 1))
    space = mne.setup_volume_source_space(pos={"rr": positions_mm / 1000, "nn": normals})
    forward: dict[str, Any] = mne.make_forward_solution(info, trans=None, src=space, bem=head, mindist=0)
    return forward


def lcmv_map(evoked: mne.Evoked, forward: dict[str, Any], noise: mne.Covariance) -> Array:
    """The `lcmv` method of the command line: X Xᵀ / n, unit noise gain, the orientation of greatest output."""
    info, samples = evoked.info, evoked.data.shape[1]
    data = mne.Covariance(evoked.data @ evoked.data.T / samples, info.ch_names, info["bads"], info["projs"], samples)
    options = {"pick_ori": "max-power", "weight_norm": "unit-noise-gain", "reduce_rank": True, "rank": "info"}
    filters = mne.beamformer.make_lcmv(info, forward, data, reg=0.05, noise_cov=noise, depth=None, **options)
    return np.asarray(mne.beamformer.apply_lcmv_cov(data, filters).data[:, 0])
