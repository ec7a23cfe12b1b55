//! "Find the hidden source": a dipole from the seed, its field, and the field of the player's guess.

use serde::{Deserialize, Serialize};

use super::source_views::PLANES;
use crate::core::error::{Result, near_head};
use crate::core::forward::{Head, Space, Tissues};
use crate::core::inverse::Method;
use crate::core::inverse::methods::dipole::Dipole;
use crate::core::math::{Matrix, Random, Stream, Vec3, tangents};
use crate::core::sensors::ArrayName;
use crate::core::signal::Waveform;
use crate::core::units::{MM, from_mm, to_mm};
use crate::fronts::figures::backdrop::Backdrop;
use crate::fronts::figures::field::{FieldMapper, fitted_pin, source_pins};
use crate::fronts::figures::{Figure, Report};
use crate::lab::Lab;
use crate::lab::scenario::{Analysis, Sampling, Scenario, Simulation, Source};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(deny_unknown_fields)]
pub struct Game {
    pub seed: u32,
    pub sensors: ArrayName,
    pub guess_mm: [f64; 3],
    pub revealed: bool,
}

impl Game {
    fn scenario(&self) -> Scenario {
        let mut random = Random::new(self.seed, Stream::Trial);
        let outward = random.direction();
        let outward = Vec3::new(outward.x, outward.y, outward.z.abs());
        let depth = f64::from(random.seed() % 21);
        let [first, second] = tangents(&outward);
        let position = Vec3::new(0.0, 10.0, 52.0) + outward * (38.0 + depth);
        let orientation = first * random.normal() + second * random.normal();
        let source = Source::new(
            position.map(f64::round).into(),
            orientation.into(),
            60.0,
            Waveform::Pulse { center_ms: 0.0, duration_ms: 100.0 },
        );
        let sampling = Sampling { n_samples: 2, ..Sampling::default() };
        let simulation = Simulation {
            sensors: self.sensors,
            head: Head::FittedSphere(Tissues::default()),
            sampling,
            sources: vec![source],
            ..Simulation::default()
        };
        Scenario::new(
            self.seed,
            simulation,
            Analysis {
                space: Space::FIT_GUESSES,
                time_ms: Some(0.0),
                method: Method::Dipole(Dipole {}),
                ..Analysis::default()
            },
        )
    }

    pub async fn report(&self, lab: &Lab) -> Result<Report> {
        near_head("guess_mm", "the guess", self.guess_mm)?;
        let problem = lab.simulated_problem(&self.scenario()).await?;
        let guess = from_mm(self.guess_mm);
        let recording = &problem.recording;
        let model = &problem.scanner.model;
        model.require_inside("guess_mm", "Your guess", &guess)?;
        let dipole = problem.fitter().at(&problem.pattern()?, &guess, false);

        let mapper = FieldMapper::cached(&lab.cache, &recording.sensors, &recording.mixing.good, &model.center())?;
        let measured = recording.cleaned().columns(0, 1).into_owned();
        let explained = model.fields(&[(guess, dipole.moment)]);
        let explained =
            recording.mixing.operator.as_ref().map_or(explained.clone(), |operator| &**operator * explained);
        let truth = &recording.origin.truth[..usize::from(self.revealed)];
        let map = |id: &str, title: &str, summary: String, values: &Matrix| {
            let chart = mapper
                .chart(values.as_slice(), mapper.peak(measured.as_slice()))
                .with([fitted_pin(&dipole, &model.center()).named("Your guess")])
                .with(source_pins(truth, 0, &model.center()));
            Figure::new(id, title, summary, chart)
        };
        let mut report = Report::of([
            map("measured", "Measured", "One dipole, and sensor noise.".into(), &measured),
            map(
                "explained",
                "Your guess, best oriented",
                format!("It explains {:.0} % of the measurement.", dipole.gof_percent),
                &explained,
            ),
            map(
                "left-over",
                "What is left over",
                "At the right place, only noise is left.".into(),
                &(&measured - &explained),
            ),
        ]);

        let backdrop = Backdrop::template(lab).await?;
        report.figures.extend(PLANES.map(|(plane, id, title)| {
            let chart = backdrop
                .chart(&plane, &guess, 8.0 * MM)
                .with([plane.fitted(&dipole).named("Your guess")])
                .with(plane.sources(truth));
            Figure::new(
                id,
                format!("{title} = {:.0} mm", plane.normal().dot(&guess) / MM),
                "Click, or drag the ring, to move your guess.",
                chart,
            )
        }));
        report.metric("fit_gof_percent", dipole.gof_percent);
        for source in truth {
            report.metric("error_mm", (source.position - guess).norm() / MM);
            report.positions_mm.insert("truth".into(), to_mm(&source.position));
        }
        Ok(report)
    }
}
