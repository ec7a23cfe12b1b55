"""The scripts of `dipolab script` run in MNE-Python, and find the peaks that `dipolab run` finds."""

import ast
import io
import json
import re
import shutil
import subprocess
import sys
from contextlib import chdir, redirect_stdout
from pathlib import Path
from types import SimpleNamespace

import mne
import numpy as np
import pytest

from support import (
    FORTY,
    RATE,
    cap,
    execute,
    field,
    helmet,
    miss,
    noise,
    positions,
    pulse,
    real,
    refusal,
    run,
    session,
    write_positions,
    write_table,
)

BALL = {"kind": "ball", "step_mm": 15, "radius_mm": 70}
TRIALS = {"epochs": {"event": "go", "span_ms": [-100, 200]}}
LCMV, DIPOLE = {"kind": "lcmv"}, {"kind": "dipole"}
DICS = {"kind": "dics", "frequencies_hz": [16, 24]}


def norm(standardization="none", **more):
    return {"kind": "minimum_norm", "standardization": standardization, **more}


def written(scenario, files=()):
    Path("scenario.json").write_text(json.dumps({"version": 1} | scenario))
    done = execute(["script", "scenario.json", *(["--data", *files] if files else [])])
    assert done.returncode == 0, done.stderr
    return done


def executed(script):
    """What it prints when it runs in another folder, and its variables."""
    Path("elsewhere").mkdir(exist_ok=True)
    variables, printed = {}, io.StringIO()
    with chdir("elsewhere"), redirect_stdout(printed), mne.use_log_level("CRITICAL"):
        exec(script, variables)
    return json.loads(printed.getvalue()), variables


def both(scenario, *files):
    """Ours and the script's, which runs after any command that it asks for."""
    done = written(scenario, files)
    if asked := re.search(r"`dipolab (run|export) \S+ (--\S+ \S+)`", done.stderr):
        run([asked[1], files[0] if files else "scenario.json", *asked[2].split()])
    ours = run(["run", "scenario.json", "--map", "map.csv", *(["--data", *files] if files else [])])
    table = np.loadtxt("map.csv", delimiter=",", skiprows=1)
    ours.setdefault("peaks", [{"position_mm": table[table[:, 3].argmax(), :3], "value": table[:, 3].max()}])

    theirs, variables = executed(done.stdout)

    distances = np.linalg.norm(table[:, None, :3] - variables["grid"], axis=2)
    shared = distances.min(axis=1) < 0.02
    gaps = table[shared, 3] - variables["values"][distances.argmin(axis=1)[shared]]
    found = SimpleNamespace(ours=ours, theirs=theirs, text=done.stdout, said=done.stderr, variables=variables)
    found.mm = miss(theirs, ours["peaks"][0]["position_mm"])
    found.shared = shared.sum() / max(distances.shape)
    found.gap = np.abs(gaps).max(initial=0) / table[:, 3].max()
    return found


def repeated(files, data=None, **analysis):
    """The same grid, the same strongest point, and a map within 2 % of the peak everywhere."""
    found = both({"data": data or {}, "analysis": {"space": BALL} | analysis}, *files)
    assert found.shared == 1 and found.mm < 0.02 and found.gap < 0.02
    return found


def assert_same_dipole(found, within_mm=1):
    assert miss(found.theirs["dipoles"][0], found.ours["dipoles"][0]["position_mm"]) < within_mm


def average(kind):
    info, level = (helmet(4), 4e-13) if kind == "meg" else (cap(), 1e-6)
    levels = np.array([level / 20 if own == "mag" else level for own in info.get_channel_types()])[:, None]
    samples = pulse(field(info)) + levels * noise((len(levels), 61), 1 / 4)
    mne.EvokedArray(samples, info, tmin=-0.1, nave=16).save("x-ave.fif")
    mixing = levels * (np.eye(len(levels)) + noise((len(levels),) * 2, 0.03, seed=2))
    mne.Covariance(mixing @ mixing.T, info.ch_names, [], [], 100_000).save("x-cov.fif")
    return ["x-ave.fif", "x-cov.fif"]


@pytest.mark.parametrize("kind", ["meg", "eeg"])
@pytest.mark.parametrize(
    "method",
    [
        LCMV,
        LCMV | {"orientation": "vector"},
        LCMV | {"orientation": "vector", "normalization": "unit_gain"},
        LCMV | {"normalization": "unit_gain"},
        LCMV | {"normalization": "array_gain", "reg": 0.2},
        norm(magnitude=True),
        norm(prior={"kind": "weighted"}),
        norm("dspm"),
        norm("sloreta"),
        norm("eloreta"),
        DIPOLE,
    ],
)
def test_each_method_has_our_map(kind, method):
    found = repeated(average(kind), method=method, baseline_ms=[-100, 0], window_ms=[20, 180])
    assert found.text.count("\n") < 90
    assert bool(found.said) == ("What differs" in found.text) == (kind == "eeg" or method == DIPOLE)
    if method == DIPOLE:
        assert_same_dipole(found)


def rhythm(kind):
    info, level = (helmet(6), 2e-14) if kind == "meg" else (cap(), 1e-6)
    times = np.arange(-150, 150) / RATE
    waves = np.cos(2 * np.pi * 20 * times + noise((12, 1), 9)) * np.exp(-(((times - 0.4) / 0.2) ** 2))
    samples = 0.4 * field(info)[:, None] * waves[:, None] + noise((12, len(info.ch_names), 300), level, seed=2)
    mne.EpochsArray(samples, info, tmin=times[0]).save("x-epo.fif")
    return ["x-epo.fif"]


@pytest.mark.parametrize(
    ("kind", "settings"),
    [("meg", {"against": "noise"}), ("eeg", {"against": "flanks"}), ("meg", {"control_ms": [-400, -100]})],
)
def test_dics_has_our_map(kind, settings):
    repeated(rhythm(kind), method=DICS | settings, window_ms=[100, 700])


def test_trials_are_filtered_rejected_and_whitened_alike():
    raw = session(trials=20)
    raw[3, 5 * RATE + 10 : 5 * RATE + 20] = 1e-3
    raw[:, :] = raw.get_data() + noise((40, 1), 1e-5) * np.sin(2 * np.pi * 50 * raw.times)
    raw.annotations.append(9.1, 0, "boundary")
    raw.save("x_raw.fif")
    data = TRIALS | {"bads": ["Cz"], "bad_spans_ms": [[2050, 2100]], "band_hz": [2, 60], "notch_hz": 50}
    data |= {"reject": {"potential_uv": 100}, "noise_window_ms": [-100, 0]}
    found = repeated(["x_raw.fif"], data, baseline_ms=[-100, 0], instant=True)
    assert len(found.variables["epochs"]) == 17 and "Dipolab kept 17" in found.text


def test_one_trigger_less_another_and_one_condition_less_another():
    raw = session(trials=20).set_annotations(None)
    codes = np.zeros((1, raw.n_times))
    codes[0, RATE : 21 * RATE : RATE], codes[0, RATE + 100 : 21 * RATE : RATE] = 7, 3
    raw.add_channels([mne.io.RawArray(codes, mne.create_info(["STI 014"], RATE, "stim"))], force_update_info=True)
    raw.save("x_raw.fif")
    repeated(["x_raw.fif"], {"epochs": {"event": "7", "span_ms": [-100, 200]}, "minus": "3"}, method=norm("dspm"))

    epochs = mne.Epochs(raw, mne.find_events(raw), {"go": 7, "go/not": 3}, -0.1, 0.2, baseline=None)
    epochs.save("x-epo.fif")
    mne.write_evokeds("x-ave.fif", epochs.average(by_event_type=True))
    for name in ["x-epo.fif", "x-ave.fif"]:
        repeated([name], {"condition": "go", "minus": "go/not"}, method=norm("dspm"))
    repeated(["x-epo.fif"], {"condition": "go", "average_first": True, "noise_window_ms": [-100, 40]})


@pytest.mark.parametrize("method", [LCMV, DICS, norm("dspm")])
def test_a_part_of_continuous_data_leaves_out_its_bad_spans(method):
    raw = session(trials=12).crop(tmin=1)
    raw[:, 4 * RATE : 4 * RATE + 50] = noise((40, 50), 1e-3)
    raw.save("x_raw.fif")
    data = {"span_ms": [1000, 11000], "bad_spans_ms": [[4000, 4300]], "band_hz": [1, 45]}
    repeated(["x_raw.fif"], data, method=method, baseline_ms=[1000, 2000])


def test_sss_and_an_empty_room():
    info = helmet()
    levels = np.array([2e-14 if own == "mag" else 5e-13 for own in info.get_channel_types()])[:, None]
    for name, signal, seed in [("x_raw.fif", np.tile(pulse(field(info), 100), 15), 1), ("empty_raw.fif", 0, 2)]:
        raw = mne.io.RawArray(signal + levels * noise((306, 1500), 1, seed), info)
        raw.info["bads"] = [info.ch_names[5]]
        raw.save(name)
    repeated(["x_raw.fif", "empty_raw.fif"], {"band_hz": [2, 40]}, sss={})
    run("sss x_raw.fif --origin 0,0,40 --out x_sss.fif")
    repeated(["x_sss.fif"])


def test_the_examples_proposal_with_its_ica():
    run("example --out whole_raw.fif")
    mne.io.read_raw_fif("whole_raw.fif").crop(tmax=60).save("x_raw.fif")
    found = both(run("scan x_raw.fif --event left --grid 10")["scenario"], "x_raw.fif")
    assert len(found.variables["ica"].exclude) == 2 and "Infomax" in found.said and "skull" in found.said
    assert found.mm < 0.02 and found.gap < 0.05 and found.shared == 1
    assert_same_dipole(found)


def test_interpolated_channels_and_times_that_miss_zero():
    raw = session(trials=20)
    raw.info["bads"] = ["C3", "Pz"]
    raw.interpolate_bads(origin=(0, 0, 0.04)).save("x_raw.fif")
    assert repeated(["x_raw.fif"], TRIALS | {"noise_window_ms": [-100, 0]}).variables["rank"] == {"eeg": 37}

    mne.read_evokeds(average("meg")[0], 0).shift_time(0.5 / RATE).save("late-ave.fif")
    repeated(["late-ave.fif"], method=norm("dspm"), baseline_ms=[-100, 0], time_ms=72, instant=True)


def write_edf(path, raw):
    def cells(width, *texts):
        return "".join(str(text).ljust(width) for text in texts)

    count, records = len(raw.ch_names), raw.n_times // RATE
    header = cells(8, 0) + cells(80, "X", "X") + cells(8, "01.01.20", "00.00.00", 256 * (count + 1)) + cells(44, "")
    header += cells(8, records, 1) + cells(4, count) + cells(16, *raw.ch_names)
    for width, text in [
        (80, ""),
        (8, "uV"),
        (8, -300),
        (8, 300),
        (8, -30000),
        (8, 30000),
        (80, ""),
        (8, RATE),
        (32, ""),
    ]:
        header += cells(width, *[text] * count)
    samples = np.round(raw.get_data() * 1e8).astype("<i2").reshape(count, records, RATE)
    Path(path).write_bytes(header.encode() + samples.transpose(1, 0, 2).tobytes())


def test_edf_with_standard_or_listed_places_and_a_table_by_way_of_fif():
    write_edf("x.edf", session(trials=3))
    write_positions("places.tsv", FORTY, 1.05 * positions(cap()))
    repeated(["x.edf", "places.tsv"], method=norm("sloreta"), time_ms=1100, instant=True)
    found = repeated(["x.edf"], method=norm("sloreta"), time_ms=1100, instant=True)
    assert "standard places" in found.said

    write_table("x.csv", FORTY, pulse(field(cap())) + noise((40, 61), 2e-7))
    assert re.search(r"dipolab export RECORDING --out dipolab-\w+-ave.fif", repeated(["x.csv"]).said)


def source(kind, position_mm=(-45, 15, 30), **waveform):
    waveform = {"kind": kind} | waveform
    return {"position_mm": position_mm, "orientation": [0, 1, 0.2], "amplitude_nam": 30, "waveform": waveform}


BURST = {"frequency_hz": 20, "center_ms": 400, "width_ms": 150}
SAMPLING = {"sfreq_hz": 250, "n_samples": 250, "start_ms": -100}


@pytest.mark.parametrize(
    ("simulation", "analysis"),
    [
        ({"sources": [source("burst", phase_deg=40, **BURST)], "trials": 12, "keep_trials": True}, {}),
        (
            {"sensors": "eeg1010", "sources": [source("evoked", center_ms=100, width_ms=20)], "snr": 5},
            {"method": DIPOLE},
        ),
        (
            {"sensors": "ctf151", "trials": 10, "keep_trials": True, "sources": [source("induced", **BURST)]},
            {"method": DICS},
        ),
        (
            {
                "sensors": "ctf275",
                "head": {"kind": "fitted_sphere"},
                "trials": 20,
                "sources": [
                    source("pulse", (-45, 15, 75), center_ms=100, duration_ms=80),
                    source("sine", (45, 0, 60), frequency_hz=7, phase_deg=30) | {"correlation": 0.6},
                ],
            },
            {"method": norm("sloreta"), "space": {"kind": "brain", "step_mm": 15}, "baseline_ms": [-100, 0]},
        ),
    ],
)
def test_a_simulation_stands_alone(simulation, analysis):
    found = both({"simulation": {"sampling": SAMPLING} | simulation, "analysis": {"space": BALL} | analysis})
    assert "dipolab-" not in found.text and "other random numbers" in found.said
    assert found.mm < 0.02 and found.gap < 0.1


def test_another_helmet_stands_in_for_kriss():
    simulation = {"sensors": "kriss152", "sources": [source("sine", frequency_hz=9, phase_deg=0)]}
    found = both({"simulation": simulation, "analysis": {"space": BALL, "method": DIPOLE, "time_ms": 28}})
    assert "no KRISS helmet" in found.said and found.mm < 0.02


@pytest.mark.parametrize(
    "simulation",
    [
        {"sensors": "magnes37", "sources": [source("noise", (0, 15, 60))]},
        {"sensors": "ctf151", "electrodes": "eeg1020", "brain_noise": {}, "trials": 4, "keep_trials": True},
    ],
)
def test_any_other_simulation_is_read_from_its_export(simulation):
    found = both({"simulation": {"sampling": SAMPLING} | simulation, "analysis": {"space": BALL}})
    assert "dipolab run SCENARIO.json --export" in found.said
    assert found.mm < 0.02 and found.gap < 0.02


@pytest.mark.parametrize(
    ("analysis", "words"),
    [
        (
            {
                "method": LCMV | {"suppression": {"kind": "auto", "share": 0.9}, "eigenspace": {}},
                "sss": {"depth": {}},
                "compare_with": [DIPOLE],
            },
            ["suppression", "eigenspace", "depth filter", "compare_with"],
        ),
        (
            {"beamspace": {}, "search": {}, "head": {"kind": "overlapping_spheres"}, "explore": {"kind": "film"}},
            ["beamspace", "coarse-to-fine", "overlapping spheres", "film"],
        ),
        (
            {
                "method": norm(prior={"kind": "distance", "reach_mm": 20}),
                "head": {"kind": "boundary_elements"},
                "space": {"kind": "cortex"},
            },
            ["Wiener prior", "boundary elements", "cortex"],
        ),
        ({"method": {"kind": "champagne"}}, ["Champagne"]),
    ],
)
def test_what_mne_lacks_is_named_at_the_top_and_in_a_warning(analysis, words):
    simulation = {"sensors": "ctf151", "head": analysis.get("head", {"kind": "fitted_sphere"}), "sampling": SAMPLING}
    simulation["sources"] = [source("burst", (-45, 15, 75), phase_deg=0, **BURST)]
    done = written({"simulation": simulation, "analysis": {"space": BALL} | analysis})
    top = " ".join(done.stdout.split("\nimport ")[0].replace("#", "").split())
    assert all(word in top and word in done.stderr for word in words), done.stderr
    assert executed(done.stdout)[0]["peaks"]


def test_names_stay_strings():
    odd = "\"\"\"'\\\nopen('broken', 'w')\r\u2028\U0001d6fc{0}#"
    raw = session(trials=6)
    raw.annotations.description = np.array([f"go{odd}"] * 6)
    raw.rename_channels({"Cz": f"Cz{odd}"})
    raw.info["bads"] = [f"Cz{odd}"]
    raw.save("x_raw.fif")
    name = shutil.move("x_raw.fif", f"x{odd}_raw.fif")
    described = run(["info", name, "--events"])
    (event,) = described["events"]
    data = {"epochs": {"event": event, "span_ms": [-100, 200]}}
    text = repeated([name], data).text

    literals = [node.value for node in ast.walk(ast.parse(text)) if isinstance(node, ast.Constant)]
    assert {event, *described["bads"], str(Path(name).absolute())} <= set(literals)
    assert text.count("broken") == sum("broken" in str(own) for own in literals)
    assert text.isascii() and not list(Path().rglob("broken"))


def test_a_script_prints_json_alone_and_needs_no_plotting():
    Path("s.py").write_text(written({"analysis": {"space": BALL, "method": DIPOLE}}, average("eeg")).stdout)
    barred = (
        "import runpy, sys; sys.modules.update(matplotlib=None, sklearn=None, nibabel=None); runpy.run_path('s.py')"
    )
    done = subprocess.run([sys.executable, "-c", barred], capture_output=True, text=True, check=True)
    values = [peak["value"] for peak in json.loads(done.stdout)["peaks"]]
    assert values == sorted(values, reverse=True) and values[0] > 90


def test_bad_input_gets_a_remedy():
    files = " ".join(average("eeg"))
    Path("s.json").write_text('{"version": 1, "data": {"condition": "none"}}')
    assert "--data" in refusal("script s.json")
    assert "Choose one of" in refusal(f"script s.json --data {files}")
    Path("s.json").write_text('{"version": 1, "simulation": {"sensors": "kriss152", "brain_noise": {}}}')
    assert "Choose another array" in refusal("script s.json")


SAMPLE = ["audvis-ave.fif.gz", "audvis-cov.fif.gz"]


@pytest.mark.parametrize(
    ("names", "options"),
    [
        (SAMPLE, "--method dipole"),
        (SAMPLE, "--method lcmv"),
        (SAMPLE, "--channels eeg --method sloreta"),
        (SAMPLE, "--channels both --method dspm --window 0,500"),
        ([*SAMPLE, "audvis-bem.fif", "audvis-trans.fif"], "--method sloreta"),
        (["somatosensory.ds"], "--method dipole --baseline 0,40 --time 104"),
        (["somatosensory-ctf_raw.fif"], "--method lcmv --baseline 0,40"),
        (["brainvision/test.vhdr"], "--method sloreta"),
        (["brainvision/testv2.vhdr"], "--method sloreta"),
        (["eeglab/attention.set"], ""),
        (["eeglab/attention.set"], "--method dics --frequencies 8,12 --without ica"),
    ],
)
def test_the_proposal_for_a_real_recording(names, options):
    files = [real(name) for name in names]
    companions = [word for pair in zip(["--cov", "--bem", "--trans"], files[1:], strict=False) for word in pair]
    scenario = run(["scan", files[0], *companions, "--grid", 12, *options.split()])["scenario"]
    found = both(scenario, *files)
    assert found.mm < 0.02 and found.shared == 1
    # This covariance has noise that MEG and EEG share, which MNE-Python's whitening leaves out.
    assert "whitens MEG and EEG apart" in found.said if "both" in options else found.gap < 0.05
    if "--time" in options:
        assert_same_dipole(found)


@pytest.mark.parametrize("inside_a_bad_span", [False, True])
def test_runs_that_were_joined_are_filtered_apart(inside_a_bad_span):
    raw = mne.concatenate_raws([session(10), session(10)])
    if inside_a_bad_span:
        raw.annotations.append(11.5, 0.8, "BAD")
    raw.save("x_raw.fif")
    repeated(["x_raw.fif"], TRIALS | {"band_hz": [2, 40]}, method=norm())


def test_two_simulations_do_not_share_an_export_and_the_script_gives_our_peak():
    scenarios = [{"seed": seed, "simulation": {"sensors": "eeg1020", "brain_noise": {}}} for seed in (1, 2)]
    first, second = (written(own | {"analysis": {"space": BALL}}) for own in scenarios)
    assert re.search(r"--export \S+", first.stderr)[0] != re.search(r"--export \S+", second.stderr)[0]
    found = both(scenarios[0] | {"analysis": {"space": BALL}})
    assert miss(found.ours, found.variables["place"]) < 1
    assert found.variables["value"] == pytest.approx(found.ours["peaks"][0]["value"], rel=1e-4)


@pytest.mark.parametrize("unit", [b"UV", b"nV"])
def test_a_unit_that_mne_would_take_for_volts_goes_by_way_of_fif(unit):
    stored = (Path(__file__).parents[1] / "fixtures" / "visual.bdf").read_bytes()
    assert b"uV      " in stored
    Path("x.bdf").write_bytes(stored.replace(b"uV      ", unit + b"      "))
    assert "dipolab export" in repeated(["x.bdf"], method=norm()).said
