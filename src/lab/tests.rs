//! The fast path against the textbook formulas in f64.

use pollster::block_on;

use super::Lab;
use crate::head::Region;
use crate::host::{Host, Inline, Pending, Pool, PoolJob};
use crate::inverse::{Lcmv, Method, Normalization, Orientation, Problem, Suppression};
use crate::math::{Matrix, gram, stats};
use crate::scan::{Geometry, Kernel};
use crate::scenario::{Scenario, Space};
use crate::testing::fixture;
use crate::units::{NAM, from_mm};

const NULL_MM: [f64; 3] = [32.0, 11.0, 50.0];

fn stored() -> Scenario {
    Scenario::from_json(&String::from_utf8(fixture("scenario-v1.json")).unwrap()).unwrap()
}

fn with_null(orientation: Orientation, normalization: Normalization) -> Lcmv {
    let suppression = Suppression::Regions { regions: vec![Region::Point { position_mm: NULL_MM }], share: 1.0 - 1e-3 };
    Lcmv { orientation, normalization, suppression, ..Lcmv::default() }
}

/// Kim's equation 5 as printed: the target's columns of `R⁻¹L̃ (L̃ᵀR⁻¹L̃)⁻¹`. Gives those and the covariance.
fn textbook_weights(problem: &Problem<'_>) -> (Matrix, impl Fn(&Matrix) -> Matrix + use<>) {
    let data = problem.whitener.apply(&problem.recording.data.columns_range(problem.window.clone()).into_owned());
    let covariance = gram(&data) / data.ncols() as f64;
    let identity = Matrix::identity(data.nrows(), data.nrows());
    let inverse = (&covariance + identity * 0.05 * covariance.trace() / data.nrows() as f64).try_inverse().unwrap();
    let null = problem.whitener.apply(&problem.scanner.model.lead(&from_mm(NULL_MM))) * NAM;
    (covariance, move |lead: &Matrix| {
        let both =
            Matrix::from_fn(
                lead.nrows(),
                4,
                |row, column| if column < 2 { lead[(row, column)] } else { null[(row, column - 2)] },
            );
        (&inverse * &both * (both.transpose() * &inverse * &both).try_inverse().unwrap()).columns(0, 2).into_owned()
    })
}

#[test]
fn f32_maps_with_a_null_match_the_textbook_in_f64() {
    let lab = Lab::new(Inline);
    let problem = block_on(lab.simulated_problem(&stored())).unwrap();
    let (covariance, weights) = textbook_weights(&problem);
    type Formula = fn(&Matrix, &Matrix, &Matrix) -> f64;
    let cases: [(Orientation, Normalization, Formula); 4] = [
        (Orientation::Vector, Normalization::UnitGain, |output, _, _| output.trace()),
        (Orientation::Vector, Normalization::ArrayGain, |output, _, gram| (output * gram).trace()),
        (Orientation::Vector, Normalization::UnitNoiseGain, |output, noise, _| {
            (noise.clone().try_inverse().unwrap() * output).trace()
        }),
        (Orientation::Scalar, Normalization::UnitNoiseGain, |output, noise, _| {
            let ratio = noise.clone().try_inverse().unwrap() * output;
            ratio.trace() / 2.0 + (ratio.trace().powi(2) / 4.0 - ratio.determinant()).max(0.0).sqrt()
        }),
    ];
    for (orientation, normalization, formula) in cases {
        let map = block_on(lab.estimate(&problem, &Method::Lcmv(with_null(orientation, normalization)))).unwrap();
        for (point, &value) in map.space.points.iter().zip(&map.values) {
            let lead = problem.whitener.apply(&problem.scanner.model.lead(point)) * NAM;
            let w = weights(&lead);
            let expected = formula(&(w.transpose() * &covariance * &w), &w.tr_mul(&w), &lead.tr_mul(&lead));
            assert!(
                (value - expected).abs() < 1e-3 * expected,
                "{orientation:?} {normalization:?}: {value} for {expected}"
            );
        }
    }
}

#[test]
fn a_filter_passes_its_target_whole_and_its_null_not_at_all() {
    let lab = Lab::new(Inline);
    let problem = block_on(lab.simulated_problem(&stored())).unwrap();
    let (model, target) = (&problem.scanner.model, from_mm([-30.0, -10.0, 50.0]));
    let filter = block_on(with_null(Orientation::Vector, Normalization::UnitGain).filters(&problem))
        .unwrap()
        .at(&target, Orientation::Vector);
    let moment = model.directions(&target)[1];
    assert!((&filter.weights * model.fields(&[(target, moment)]) - moment).amax() < 1e-8);
    assert!((&filter.weights * model.lead(&from_mm(NULL_MM))).amax() < 1e-8);
}

#[test]
fn the_map_at_the_cursor_is_the_square_of_the_waveform() {
    let (lab, mut scenario) = (Lab::new(Inline), stored());
    scenario.analysis.instant = true;
    let problem = block_on(lab.simulated_problem(&scenario)).unwrap();
    let map = block_on(lab.estimate(&problem, &Method::Lcmv(with_null(Orientation::Scalar, Normalization::UnitGain))))
        .unwrap();
    for voxel in [0, 50, 200] {
        let moment = (map.filter)(voxel).principal_series(&problem.recording)[problem.cursor] / NAM;
        assert!((map.values[voxel] - moment * moment).abs() < 1e-3 * moment * moment);
    }
}

/// Does what the page's pool does, with each worker's geometry decoded afresh.
struct Workers(usize);

impl Host for Workers {
    fn pool(&self) -> Option<&dyn Pool> {
        Some(self)
    }
}

impl Pool for Workers {
    fn scan(&self, job: PoolJob<'_>) -> Pending<'_, Vec<f64>> {
        let workers: Vec<Geometry> = (0..self.0).map(|_| postcard::from_bytes(job.geometry).unwrap()).collect();
        let kernel: Kernel = postcard::from_bytes(job.kernel).unwrap();
        let values =
            job.blocks.iter().flat_map(|&block| workers[block as usize % self.0].scan(&kernel, &[block])).collect();
        Box::pin(async { Ok(values) })
    }
}

#[test]
fn the_number_of_workers_never_changes_a_map() {
    let mut scenario = Scenario::default();
    scenario.analysis.space = Space::Ball { step_mm: 10.0, radius_mm: 80.0 };
    let map = |lab: Lab| {
        let problem = block_on(lab.simulated_problem(&scenario)).unwrap();
        block_on(lab.estimate(&problem, &scenario.analysis.method)).unwrap().values.clone()
    };
    let alone = map(Lab::new(Inline));
    assert!(stats::peak(&alone) > 0.0);
    assert!(map(Lab::new(Workers(1))) == alone && map(Lab::new(Workers(5))) == alone);
}
