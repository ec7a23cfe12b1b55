//! How a real head's fields may differ from its model's. Boundary elements take too long to build many times, so the
//! difference between two spheres stands for it: one as the model has it, and one that is plausibly wrong.

use super::{Layers, Model};
use crate::core::math::{Matrix, Random, Stream, Vec3, Vector, stats};
use crate::core::sensors::{Kind, Sensors};
use crate::core::units::MM;

const HEADS: usize = 40;
/// Standard deviations. Of the conductor's centre along each axis, with the subject's own surfaces and without:
const OWN_SHAPE: f64 = 3.0 * MM;
const OTHER_SHAPE: f64 = 6.0 * MM;
/// Of the head's place among the sensors, and of each electrode's on the head:
const COREGISTRATION: f64 = 2.0 * MM;
const ELECTRODE: f64 = 2.0 * MM;
/// Of each channel's gain, and of the log of the skull's conductivity:
const GAIN: f64 = 0.02;
const SKULL: f64 = 0.6;

struct WrongHead {
    model: Model,
    gains: Vector,
    shift: Vec3,
}

/// It has no heads where no sphere fits the sensors.
pub struct HeadErrors {
    usual: Option<Model>,
    wrong: Vec<WrongHead>,
}

impl HeadErrors {
    pub fn new(sensors: &Sensors, center: Vec3, has_own_shape: bool) -> Self {
        let mut random = Random::new(1, Stream::HeadErrors);
        let electrodes = sensors.of_kind(Kind::Electrode);
        let distances = electrodes.iter().map(|&at| (sensors.channels[at].position - center).norm() / MM);
        let layers = Layers::usual(stats::mean(&distances.collect::<Vec<_>>()));
        let shape = if has_own_shape { OWN_SHAPE } else { OTHER_SHAPE };
        let draw = |_| {
            let mut offset = |deviation: f64| Vec3::from_fn(|_, _| deviation * random.normal());
            let (mut moved, mut layers) = (sensors.clone(), layers.clone());
            electrodes.iter().for_each(|&at| moved.channels[at].position += offset(ELECTRODE));
            let (center, shift) = (center + offset(shape), offset(COREGISTRATION));
            layers.conductivities_s_m[2] *= (SKULL * random.normal()).exp();
            let gains = Vector::from_fn(sensors.len(), |_, _| 1.0 + GAIN * random.normal());
            Some(WrongHead { model: Model::sphere(&moved, center, Some(&layers)).ok()?, gains, shift })
        };
        Self { usual: Model::sphere(sensors, center, Some(&layers)).ok(), wrong: (0..HEADS).filter_map(draw).collect() }
    }

    /// Channels x heads: how each one's field of these dipoles together differs from the model's, beyond its size.
    pub fn of(&self, dipoles: &[(Vec3, Vec3)], n_channels: usize) -> Matrix {
        let Some(usual) = self.usual.as_ref().filter(|_| !self.wrong.is_empty()) else {
            return Matrix::zeros(n_channels, 1);
        };
        let expected = usual.readings(dipoles);
        let error = |head: &WrongHead| {
            let mut fields = head.model.readings(dipoles);
            // A weaker or a stronger field changes the moment that is found, and not its place.
            for (mut field, expected) in fields.column_iter_mut().zip(expected.column_iter()) {
                field *= stats::ratio(expected.norm(), field.norm());
            }
            fields.column_sum().component_mul(&head.gains) - expected.column_sum()
        };
        Matrix::from_columns(&self.wrong.iter().map(error).collect::<Vec<_>>())
    }

    /// How far the head with this index, counted round and round, is from where it is taken to be.
    pub fn shift(&self, index: usize) -> Vec3 {
        self.wrong.get(index % self.wrong.len().max(1)).map_or(Vec3::zeros(), |head| head.shift)
    }
}
