//! Every inverse method, on MEG and EEG.

use pollster::block_on;

use crate::core::forward::{Head, Space, Tissues};
use crate::core::inverse::methods::ica::Ica;
use crate::core::inverse::{Entry, Lcmv, MaxContrast, Method, MinimumNorm, Prior, Search, Standardization};
use crate::core::math::{Matrix, gram, stats};
use crate::core::sensors::ArrayName;
use crate::core::signal::{BrainNoise, Waveform};
use crate::core::units::{MM, NAM, from_mm};
use crate::lab::Lab;
use crate::lab::fast::minimum_norm;
use crate::lab::host::Inline;
use crate::lab::scenario::{Analysis, Sampling, Scenario, Simulation, Source};
use crate::lab::scores::Scores;
use crate::testing::test;

pub fn burst(position_mm: [f64; 3], frequency_hz: f64, center_ms: f64) -> Source {
    Source::new(
        position_mm,
        [0.3, 1.0, 0.2],
        40.0,
        Waveform::Burst { frequency_hz, phase_deg: 0.0, center_ms, width_ms: 60.0 },
    )
}

pub fn on_template(sensors: ArrayName, space: Space, sources: Vec<Source>) -> Scenario {
    let (head, sampling) = (
        Head::OverlappingSpheres(Tissues::default()),
        Sampling { sfreq_hz: 1000.0, n_samples: 1000, start_ms: -400.0 },
    );
    let analysis = Analysis { space, window_ms: Some([0.0, 599.0]), ..Analysis::default() };
    Scenario::new(1, Simulation { sensors, head, sampling, sources, ..Simulation::default() }, analysis)
}

fn distributed(prior: Prior, standardization: Standardization) -> MinimumNorm {
    MinimumNorm { prior, standardization, reg: 0.01, magnitude: false }
}

fn contrast() -> Method {
    Method::MaxContrast(MaxContrast { control_ms: Some([-400.0, -1.0]), reg: MaxContrast::USUAL_REG })
}

#[test]
fn every_method_finds_a_source_with_meg_and_with_eeg() {
    for sensors in [ArrayName::Ctf151, ArrayName::Eeg1010] {
        let lab = Lab::new(Inline);
        let loud = Source { amplitude_nam: 400.0, ..burst([-40.0, 0.0, 80.0], 10.0, 300.0) };
        let problem =
            block_on(lab.simulated_problem(&on_template(sensors, Space::Brain { step_mm: 10.0 }, vec![loud]))).unwrap();
        for Entry { mut method, .. } in Entry::all() {
            match &mut method {
                Method::MinimumNorm(settings) => (settings.reg, settings.magnitude) = (0.01, false),
                Method::MaxContrast(_) => method = contrast(),
                _ => {}
            }
            let method = &method;
            let allowed_mm = if method.abilities().unbiased { 0.0 } else { 45.0 };
            let scores = Scores::of(
                &problem,
                &block_on(lab.estimate(&problem, method)).unwrap(),
                &problem.recording.origin.truth,
            )
            .unwrap();
            assert!(
                scores.error_mm <= allowed_mm + 1e-6 && scores.correlation > 0.7,
                "{sensors:?} {method:?}: {:?}",
                scores.named()
            );
        }
    }
}

#[test]
fn sloreta_and_eloreta_have_zero_error_without_noise() {
    for (sensors, space) in
        [(ArrayName::Ctf151, Space::Cortex { fine: false }), (ArrayName::Eeg1010, Space::Brain { step_mm: 12.0 })]
    {
        let lab = Lab::new(Inline);
        let problem = block_on(lab.simulated_problem(&on_template(sensors, space, vec![]))).unwrap();
        let (model, space) = (&problem.scanner.model, &problem.scanner.space);
        for standardization in [Standardization::Sloreta, Standardization::Eloreta] {
            let operator =
                block_on(minimum_norm::operator(&problem, &distributed(Prior::Identity {}, standardization))).unwrap();
            for point in (0..space.len()).step_by(37) {
                let field = model.site_leads(&[model.site_in(space, point)]).column_sum();
                let whitened =
                    problem.whitener.apply(&Matrix::from_column_slice(field.len(), 1, field.as_slice())) * NAM;
                let map = block_on(operator.map_of(&whitened.transpose(), false, &Inline)).unwrap();
                assert_eq!(stats::best(0..map.len(), |at| map[at]), Some(point), "{sensors:?} {standardization:?}");
            }
        }
    }
}

/// `R`, written out from each prior's definition, on a cube of 27 points.
#[test]
fn sparse_priors_match_their_dense_definitions() {
    let (lab, cube) =
        (Lab::new(Inline), Space::Box { step_mm: 10.0, min_mm: [-40.0, 0.0, 60.0], max_mm: [-20.0, 20.0, 80.0] });
    let problem = block_on(lab.simulated_problem(&on_template(
        ArrayName::Eeg1010,
        cube,
        vec![burst([-30.0, 10.0, 70.0], 10.0, 300.0)],
    )))
    .unwrap();
    let points = &problem.scanner.space.points;
    let leads = problem.whitener.apply(&problem.scanner.model.leads(points)) * NAM;
    let (norm, distance) = (
        |at: usize| leads.columns(at / 3 * 3, 3).norm(),
        |a: usize, b: usize| (points[a / 3] - points[b / 3]).norm() / MM,
    );
    let wendland = |a, b| (1.0 - distance(a, b) / 35.0).max(0.0).powi(4) * (4.0 * distance(a, b) / 35.0 + 1.0);
    let similarity = Matrix::from_fn(81, 81, |a, b| {
        wendland(a, b) * leads.column(a).dot(&leads.column(b)) / (norm(a) * norm(b)).powi(2)
    });
    assert!(similarity.symmetric_eigenvalues().min() > 0.0);
    let cosine = Matrix::from_fn(81, 81, |a, b| leads.column(a).dot(&leads.column(b)) / (norm(a) * norm(b)));
    // In a cube, the way from face to face is the sum of the three differences.
    let along_grid = Matrix::from_fn(81, 81, |a, b| {
        let part = (points[a / 3] - points[b / 3]).abs().sum() / MM / (35.0 / 2f64.sqrt());
        f64::from(a % 3 == b % 3) * (1.0 - part).max(0.0).powi(4) * (4.0 * part + 1.0)
    });
    let geodesic = (Prior::Geodesic { reach_mm: 35.0 }, &along_grid * &along_grid);
    let laplacian = Matrix::from_fn(81, 81, |a, b| {
        (f64::from(a == b) - f64::from(a % 3 == b % 3 && (distance(a, b) - 10.0).abs() < 0.1) / 6.0) * norm(b)
    });
    let smooth = laplacian.tr_mul(&laplacian).try_inverse().unwrap();

    let data = problem.whitener.apply(&problem.recording.data.columns_range(problem.times.window.clone()).into_owned());
    for (prior, dense) in
        [(Prior::USUAL_SIMILARITY, similarity), (Prior::Smooth {}, smooth), (Prior::Cosine {}, cosine), geodesic]
    {
        let outer = &leads * &dense * leads.transpose();
        let loaded = Matrix::identity(63, 63) * 0.01 * outer.trace() / 63.0 + outer;
        let moments = dense * leads.transpose() * loaded.try_inverse().unwrap() * &data;
        let map = block_on(minimum_norm::scan(
            &problem,
            &MinimumNorm { magnitude: true, ..distributed(prior, Standardization::None) },
        ))
        .unwrap();
        for (point, value) in map.values.iter().enumerate() {
            let expected =
                stats::mean(&moments.rows(3 * point, 3).column_iter().map(|moment| moment.norm()).collect::<Vec<_>>());
            assert!((value / expected - 1.0).abs() < 5e-3, "{prior:?}: {value} for {expected}");
        }
    }
}

#[test]
fn the_geodesic_prior_does_not_cross_between_the_hemispheres() {
    let lab = Lab::new(Inline);
    let scenario = on_template(ArrayName::Eeg1020, Space::Cortex { fine: false }, vec![]);
    let problem = block_on(lab.simulated_problem(&scenario)).unwrap();
    let (space, leads) = (
        &problem.scanner.space,
        block_on(minimum_norm::whitened_leads(&problem.scanner, &problem.unscaled_whitener)).unwrap(),
    );
    let medial = space.nearest(&from_mm([-8.0, 0.0, 90.0]));
    let in_the_right = |prior: Prior| stats::peak(&prior.row(&leads, space, medial)[space.len() / 2..]);
    assert!(in_the_right(Prior::Distance { reach_mm: 35.0 }) > 0.2);
    assert_eq!(in_the_right(Prior::Geodesic { reach_mm: 35.0 }), 0.0);
}

#[test]
fn an_offset_does_not_change_independent_components() {
    let lab = Lab::new(Inline);
    let sources = vec![burst([-43.0, 2.0, 77.0], 10.0, 250.0), burst([-13.0, -27.0, 86.0], 23.0, 330.0)];
    let problem =
        block_on(lab.simulated_problem(&on_template(ArrayName::Eeg1010, Space::FIT_GUESSES, sources))).unwrap();
    let data = &*problem.recording.data;
    let offsets = Matrix::from_fn(data.nrows(), data.ncols(), |channel, _| 1e-5 * (channel as f64).sin());
    let [plain, shifted] = [data.clone(), data + offsets]
        .map(|samples| Ica::default().components(&problem.whitener, samples.as_view()).unwrap().patterns);
    assert_eq!((plain.len(), shifted.len()), (2, 2));
    assert!(plain.iter().zip(&shifted).all(|(a, b)| a.normalize().dot(&b.normalize()).abs() > 0.9999));
}

#[test]
fn an_independent_components_dipole_is_the_source_at_its_strongest() {
    let lab = Lab::new(Inline);
    let pulse = Waveform::Pulse { center_ms: 300.0, duration_ms: 200.0 };
    for waveform in [Scenario::default().simulation.sources[0].waveform.clone(), pulse] {
        let mut scenario = Scenario::default();
        scenario.analysis.space = Space::FIT_GUESSES;
        scenario.simulation.trials = 25;
        scenario.simulation.sources[0].waveform = waveform;
        let problem = block_on(lab.simulated_problem(&scenario)).unwrap();
        let found = block_on(lab.estimate(&problem, &Method::Ica(Ica::default()))).unwrap();
        let source = &problem.recording.origin.truth[0];
        let visible = crate::lab::scores::visible_direction(&problem.scanner.model, source);
        let expected = visible * stats::peak(&source.moment);
        assert!((found.dipoles[0].moment - expected).norm() < 0.06 * expected.norm(), "{:?}", found.dipoles);
    }
}

#[test]
fn the_contrast_is_the_ratio_of_its_own_filters_powers() {
    let lab = Lab::new(Inline);
    let problem = block_on(lab.simulated_problem(&on_template(
        ArrayName::Eeg1010,
        Space::Brain { step_mm: 20.0 },
        vec![burst([-40.0, 0.0, 80.0], 10.0, 300.0)],
    )))
    .unwrap();
    let map = block_on(lab.estimate(&problem, &contrast())).unwrap();
    for point in [0, 50, map.strongest()] {
        let series = (map.weights)(point).principal_series(&problem.recording);
        assert!(
            ((stats::rms(&series[400..]) / stats::rms(&series[..400])).powi(2) / map.values[point] - 1.0).abs() < 1e-3
        );
    }
}

#[test]
fn a_search_keeps_a_weak_peak_alive_beside_a_strong_one() {
    let sources = vec![
        burst([-40.0, 0.0, 80.0], 10.0, 200.0),
        Source { amplitude_nam: 10.0, ..burst([36.0, -30.0, 66.0], 23.0, 400.0) },
    ];
    for (sensors, method) in
        [(ArrayName::Ctf151, Method::Lcmv(Lcmv::default())), (ArrayName::Eeg1010, Method::named("music").unwrap())]
    {
        let (lab, mut scenario) =
            (Lab::new(Inline), on_template(sensors, Space::Brain { step_mm: 2.0 }, sources.clone()));
        scenario.analysis.search = Some(Search::default());
        let problem = block_on(lab.simulated_problem(&scenario)).unwrap();
        let map = block_on(lab.estimate(&problem, &method)).unwrap();
        assert!(Scores::of(&problem, &map, &problem.recording.origin.truth).unwrap().error_mm < 3.5, "{sensors:?}");
        assert!(map.levels.iter().map(|level| level.points.len()).sum::<usize>() < map.space.len() / 30);
    }
}

#[test]
fn ica_gives_each_of_two_sources_its_own_dipole() {
    let sources = vec![burst([-43.0, 2.0, 77.0], 10.0, 250.0), burst([-13.0, -27.0, 86.0], 23.0, 330.0)];
    let lab = Lab::new(Inline);
    let problem =
        block_on(lab.simulated_problem(&on_template(ArrayName::Eeg1010, Space::FIT_GUESSES, sources.clone()))).unwrap();
    let dipoles = block_on(lab.estimate(&problem, &Method::named("ica").unwrap())).unwrap().dipoles.clone();
    assert_eq!(dipoles.len(), 2);
    assert!(
        sources.iter().all(|source| dipoles
            .iter()
            .any(|dipole| (dipole.position - from_mm(source.position_mm)).norm() < 2.0 * MM)),
        "{dipoles:?}"
    );
}

#[test]
fn the_reference_changes_the_traces_but_not_the_map() {
    let (lab, mut scenario) = (
        Lab::new(Inline),
        on_template(ArrayName::Eeg1020, Space::Brain { step_mm: 15.0 }, vec![burst([-40.0, 0.0, 80.0], 10.0, 300.0)]),
    );
    let average = block_on(lab.simulated_problem(&scenario)).unwrap();
    scenario.analysis.reference = Some("Cz".into());
    let single = block_on(lab.simulated_problem(&scenario)).unwrap();
    assert!(average.recording.cleaned().row_sum().amax() < 1e-18);
    assert_eq!(single.recording.cleaned().row(single.recording.sensors.find("Cz").unwrap()).amax(), 0.0);
    let [a, b] = [&average, &single].map(|problem| block_on(lab.estimate(problem, &scenario.analysis.method)).unwrap());
    assert!(single.whitener.rank() == 20 && a.values.iter().zip(&b.values).all(|(a, b)| (a / b - 1.0).abs() < 1e-3));
}

#[test]
fn averaging_trials_divides_the_noise_by_their_root_and_a_ratio_is_met() {
    let (lab, mut simulation) =
        (Lab::new(Inline), on_template(ArrayName::Eeg1010, Space::FIT_GUESSES, vec![]).simulation);
    simulation.brain_noise = Some(BrainNoise::default());
    let data = |simulation: &Simulation| block_on(lab.simulate(simulation, 1)).unwrap().data.clone();
    let (one, many) = (data(&simulation), data(&Simulation { trials: 25, ..simulation.clone() }));
    assert!((one.norm() / many.norm() / 5.0 - 1.0).abs() < 0.08);
    let covariance = gram(&*one);
    assert!(
        covariance[(0, 1)] / (covariance[(0, 0)] * covariance[(1, 1)]).sqrt() > 0.5,
        "neighbours share their noise"
    );

    simulation.sources = vec![burst([-40.0, 0.0, 80.0], 10.0, 300.0)];
    let (clean, noisy) = (
        data(&Simulation { snr: Some(1e4), ..simulation.clone() }),
        data(&Simulation { snr: Some(2.0), ..simulation }),
    );
    assert!((clean.norm() / (&*noisy - &*clean).norm() / 2.0 - 1.0).abs() < 0.08);
}
