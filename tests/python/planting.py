"""Random recordings with known sources, made in another head than the one that maps them."""

import os
from functools import cache

import mne
import numpy as np
from scipy.signal import lfilter

from support import RATE, cap, helmet, on_sphere

# How many times over each random test runs. `npm run sweeps -- trust` raises it.
ROUNDS = int(os.environ.get("DIPOLAB_ROUNDS", "1"))
PLACES = 240


class Head:
    """Its centre is 5 mm from where Dipolab has it, its skull conducts twice as well, and its gains are off by 2 %."""

    def __init__(self, kind):
        random = np.random.default_rng(7)
        self.info = helmet(step=2) if kind == "meg" else cap()
        if kind == "meg":
            center = np.array([0.002, 0.004, 0.042])
            info, sphere, radius = self.info, mne.make_sphere_model(center, None), 0.09
        else:
            info, usual = on_sphere(self.info)
            center, radius = usual["r0"] + [0.002, 0.004, -0.002], usual.radius
            sphere = mne.make_sphere_model(center, radius, sigmas=(0.33, 1.0, 0.008, 0.33))
        rays = random.normal(size=(PLACES, 3))
        rays[:, 2] = abs(rays[:, 2]) + 0.2
        rays *= radius * random.uniform(0.5, 0.7, (PLACES, 1)) / np.linalg.norm(rays, axis=1, keepdims=True)
        # The second half mirrors the first, which is on the left.
        rays[:, 0] = -abs(rays[:, 0])
        rays[PLACES // 2 :] = rays[: PLACES // 2] * [-1, 1, 1]
        self.places_mm = 1000 * (center + rays)
        space = mne.setup_volume_source_space(pos={"rr": center + rays, "nn": np.tile([0.0, 0, 1], (PLACES, 1))})
        gain = mne.make_forward_solution(info, None, space, sphere)["sol"]["data"]
        gain = gain * random.normal(1, 0.02, (len(gain), 1)) * 1e-9
        self.leads = (gain - gain.mean(0) * (kind == "eeg")).reshape(len(gain), PLACES, 3)
        levels = [{"mag": 6e-14, "grad": 1.5e-12, "eeg": 1e-6}[name] for name in self.info.get_channel_types()]
        self.mixing = np.hstack(
            [np.einsum("cpd,pd->cp", self.leads, random.normal(0, 2, (PLACES, 3))), np.diag(levels)]
        )
        self.root = np.linalg.cholesky(self.mixing @ self.mixing.T)

    def noise(self, random, samples, memory=0.7):
        """Of the whole brain and of the sensors. Each sample remembers `memory` of the last."""
        white = random.normal(size=(len(self.root), samples + 100))
        return self.root @ lfilter([np.sqrt(1 - memory**2)], [1, -memory], white)[:, 100:]

    def covariance(self):
        return mne.Covariance(self.root @ self.root.T, self.info.ch_names, [], [], nfree=10**5)

    def pattern(self, random, place, height):
        """Of a dipole that the sensors see well, `height` times the whitened noise."""
        whitened = np.linalg.solve(self.root, self.leads[:, place])
        moment = np.linalg.svd(whitened, full_matrices=False)[2][:2].T @ random.normal(size=2)
        return self.leads[:, place] @ moment * height / np.linalg.norm(whitened @ moment)

    def lateral_pair(self, random):
        left = random.choice(np.flatnonzero(self.places_mm[:, 0] < -35))
        return [left, left + PLACES // 2]

    def save_session(self, random, trials, sources):
        """Writes x_raw.fif. Each source is a pattern, and a function that gives its half second after an event."""
        onsets = RATE + np.cumsum(random.integers(220, 280, trials))
        data = self.noise(random, onsets[-1] + 2 * RATE)
        for pattern, wave in sources:
            for onset in onsets:
                data[:, onset : onset + RATE // 2] += np.outer(pattern, wave(np.arange(RATE // 2) / RATE))
        raw = mne.io.RawArray(data, self.info).set_annotations(mne.Annotations(onsets / RATE, 0, "go"))
        raw.save("x_raw.fif", overwrite=True)


@cache
def head(kind):
    return Head(kind)


def response(latency):
    return lambda times: np.exp(-(((times - latency) / 0.025) ** 2))


def burst(random, hz):
    """Its phase is another in each trial."""
    return lambda times: np.hanning(len(times)) * np.sin(2 * np.pi * (hz * times + random.random()))


def misses_and_radii(found, truth_mm):
    """For each true place: how far the nearest of the first peaks is, and that peak's radius."""
    peaks = found["peaks"][: len(truth_mm)]
    distances = np.linalg.norm(truth_mm[:, None] - [peak["position_mm"] for peak in peaks], axis=2)
    return distances.min(1), np.array([peaks[at]["radius_mm"] for at in distances.argmin(1)])
