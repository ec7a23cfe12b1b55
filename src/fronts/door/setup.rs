//! The front door's sensors and head: magnetometers and electrodes around the template, which conducts as one sphere.

use std::sync::Arc;

use crate::core::anatomy::{Interior, Surfaces, TemplateHead};
use crate::core::error::Result;
use crate::core::forward::{Formula, Model, Sarvas, Shells, Tissues, eeg_sphere};
use crate::core::inverse::WhitenedLeadField;
use crate::core::math::{Matrix, Vec3, Vector, stats, tangents};
use crate::core::progress::Progress;
use crate::core::sensors::{ArrayName, Channel, Kind, Modality, Sensors};
use crate::core::signal::{SensorNoise, Whitener};
use crate::fronts::figures::field::FieldMapper;

const GRID_MM: f64 = 7.0;

pub struct Setup {
    pub sensors: Sensors,
    pub model: Arc<Model>,
    /// Of the electrodes, then of the magnetometers.
    pub mappers: [FieldMapper; 2],
    /// Each channel's level, in SI.
    pub noise: Vector,
    pub scalp: Interior,
    /// For the electrodes, and then each vertex of the skin.
    skin: Model,
    surfaces: Surfaces,
}

impl Setup {
    pub fn new(template: &TemplateHead) -> Result<Self> {
        let surfaces = &template.surfaces;
        let mut coils = ArrayName::Neuromag306.on_template();
        coils.channels.retain(|channel| channel.kind == Kind::Magnetometer);
        let cap = ArrayName::Eeg1010.on_template();
        let sphere = [eeg_sphere(surfaces, None, &cap.channels, Tissues::default().conductivities_s_m)?];
        let electric = |channels: &[Channel]| {
            Shells::new(channels, &sphere)
                .map(|shells| Model::in_head(Formula::Shells(shells), Modality::Eeg, surfaces))
        };
        let magnetic = Model::in_head(Formula::Sarvas(Sarvas::new(&coils, surfaces.center)), Modality::Meg, surfaces);
        let model = Arc::new(magnetic.joined(electric(&cap.channels)?));
        let on_skin = template.skin.vertices.iter().map(|&vertex| Channel::electrode("", vertex));
        let skin = electric(&cap.channels.iter().cloned().chain(on_skin).collect::<Vec<_>>())?;

        let sensors = coils.joined(cap);
        let mapper = |kind| FieldMapper::new(&sensors, &sensors.of_kind(kind), &surfaces.center);
        Ok(Self {
            mappers: [mapper(Kind::Electrode)?, mapper(Kind::Magnetometer)?],
            noise: SensorNoise::default().levels(&sensors),
            scalp: Interior::new(surfaces.three()?[2].clone()),
            surfaces: surfaces.clone(),
            sensors,
            model,
            skin,
        })
    }

    fn n_electrodes(&self) -> usize {
        self.sensors.of_kind(Kind::Electrode).len()
    }

    /// One column of readings, with the potentials referred to their average.
    pub fn referenced(&self, mut readings: Vector) -> Vector {
        let mut potentials = readings.rows_range_mut(self.sensors.len() - self.n_electrodes()..);
        potentials.add_scalar_mut(-potentials.mean());
        readings
    }

    /// The potential at each vertex of the skin against the electrodes' average, over the largest.
    pub fn on_skin(&self, position: Vec3, moment: Vec3) -> Vec<f32> {
        let all = self.skin.fields(&[(position, moment)]);
        let (electrodes, skin) = all.as_slice().split_at(self.n_electrodes());
        let reference = stats::mean(electrodes);
        let potentials: Vec<f64> = skin.iter().map(|potential| potential - reference).collect();
        let peak = stats::peak(&potentials);
        potentials.iter().map(|&potential| stats::ratio(potential, peak) as f32).collect()
    }

    /// The least that the strongest magnetometer reads, in fT, for `strength` along the scalp at `position`.
    pub fn strongest_field(&self, position: Vec3, strength: f64) -> f64 {
        let peak = |along: Vec3| self.mappers[1].peak(self.model.fields(&[(position, along * strength)]).as_slice());
        let [first, second] = tangents(&(position - self.model.center())).map(peak);
        first.min(second)
    }

    /// On a grid that fills the brain.
    pub async fn leads(&self, progress: &dyn Progress) -> Result<WhitenedLeadField> {
        let count = self.sensors.len();
        let unit = |channel: usize| self.referenced(Vector::from_fn(count, |row, _| f64::from(row == channel)));
        let reference = Matrix::from_columns(&(0..count).map(unit).collect::<Vec<_>>());
        let noise = Matrix::from_diagonal(&self.noise.component_mul(&self.noise));
        let whitener = Whitener::new(&self.sensors, &noise, Some(&reference), None)?;
        let space = self.model.brain_grid(GRID_MM, &self.surfaces)?;
        WhitenedLeadField::new(self.model.clone(), Arc::new(space), Arc::new(whitener), progress).await
    }
}
