//! Weights that read one time course at a sensor, a point or a region.

use std::collections::BTreeMap;
use std::f64::consts::FRAC_1_SQRT_2;

use super::{Explored, Explorer, Table};
use crate::core::anatomy::{PARCELS, Parcel, Registration};
use crate::core::error::{Error, Result};
use crate::core::inverse::{Method, Weights};
use crate::core::math::{Mat3, Matrix, Vec3, Vector, product, small};
use crate::core::notes::Notes;
use crate::core::sensors::Kind;
use crate::core::signal::{Products, Rhythm};
use crate::core::units::Unit;
use crate::core::units::{MM, NAM, describe_mm, from_mm};
use crate::lab::cache::{Shared, Shelf};
use crate::lab::scenario::Place;

/// A place farther than this from every point, besides the grid's step, is not in the source space.
const REACH: f64 = 10.0 * MM;

#[derive(Clone)]
pub struct VirtualSensor {
    /// For programs: a channel's or a region's name, or a position.
    pub key: String,
    /// For people.
    pub name: String,
    pub quantity: &'static str,
    pub unit: Unit,
    /// From the channels in SI to that unit.
    pub weights: Vector,
    /// The points that it reads, each with its share of a unit moment; none for a sensor.
    pub dipoles: Vec<(Vec3, Vec3)>,
}

#[derive(Clone)]
pub struct VirtualSensors {
    pub each: Vec<VirtualSensor>,
    notes: Vec<String>,
}

impl VirtualSensor {
    fn middle(&self) -> Option<Vec3> {
        let count = self.dipoles.len() as f64;
        (count > 0.0).then(|| self.dipoles.iter().map(|(position, _)| position).sum::<Vec3>() / count)
    }
}

impl VirtualSensors {
    /// Samples x places, from channels x samples.
    pub fn read(&self, data: &Matrix) -> Matrix {
        product(&Matrix::from_fn(self.each.len(), data.nrows(), |at, channel| self.each[at].weights[channel]), data)
            .transpose()
    }

    pub fn common_unit(&self) -> Result<Unit> {
        let unit = self.each[0].unit;
        let Some(other) = self.each.iter().find(|sensor| sensor.unit != unit) else { return Ok(unit) };
        Err(Error::setting(
            "places",
            format!("One table cannot hold both {unit} and {}. Read those places apart.", other.unit),
        ))
    }

    pub fn explored(&self, tables: impl IntoIterator<Item = (&'static str, Table)>) -> Explored {
        Explored {
            tables: tables.into_iter().collect(),
            places: self.each.iter().map(|sensor| (sensor.name.clone(), sensor.middle())).collect(),
            notes: Notes::remarks(self.notes.clone()),
            ..Explored::default()
        }
    }
}

/// A sign for each normal, so that the two banks of a sulcus add up. As MNE-Python's `label_sign_flip`.
fn signs(normals: &[Vec3]) -> Vec<f64> {
    let (_, main) = small::top(&normals.iter().map(|normal| normal * normal.transpose()).sum());
    let most = normals.iter().map(|normal| normal.dot(&main)).sum::<f64>().signum();
    normals.iter().map(|normal| (most * normal.dot(&main)).signum()).collect()
}

impl Explorer<'_> {
    /// What tells a free source's direction: the window's power, in a `band` if there is one, or in the method's own.
    async fn guide(&self, band: Option<Rhythm>) -> Result<Shared<Products>> {
        let problem = self.problem;
        let (samples, window) = (problem.samples(), &problem.times.window);
        let Some(band) = self.method.rhythm().or(band) else { return samples.average_products("window_ms", window) };
        let inputs = (samples.host, samples.data, window, band);
        let products =
            self.lab.cache.get_async(Shelf("band products", 1), inputs, |(host, data, window, band)| async move {
                Ok(data.band_products(&data.band_meter(&band, window, None)?, window, host).await?.0)
            });
        products.await
    }

    /// Whether the map is of the moment scaled point by point, and not of the moment itself.
    fn is_standardised(&self) -> bool {
        let Weights { matrix, to_output } = (self.solution.weights)(self.solution.strongest());
        (to_output * &matrix * NAM - &matrix).amax() > 1e-6 * matrix.amax()
    }

    /// The mean moment of these points: on the cortex along their aligned normals, and else along its main direction.
    /// `as_mapped` puts each on the map's own scale first.
    fn tap_of(&self, key: String, name: String, points: &[usize], guide: &Products, as_mapped: bool) -> VirtualSensor {
        let space = &self.solution.space;
        // A beamformer's peak is so sharp that a mean over all of a grid's region would lose it.
        let values = &self.solution.values;
        let is_amplitude = matches!(self.method, Method::MinimumNorm(settings) if settings.magnitude);
        let half_power = if is_amplitude { FRAC_1_SQRT_2 } else { 0.5 };
        let least = half_power * points.iter().map(|&point| values[point]).fold(0.0, f64::max);
        let counts = |point: &usize| space.normals.is_some() || least == 0.0 || values[*point] >= least;
        let points: Vec<usize> = points.iter().copied().filter(counts).collect();
        let share = 1.0 / points.len() as f64;
        let moment = |&point: &usize| {
            let Weights { matrix, to_output } = match as_mapped {
                true => (self.solution.weights)(point),
                false => self.problem.moment_weights(self.method, self.solution, point),
            };
            let scale = if as_mapped { to_output } else { Mat3::identity() / NAM };
            small::corner(&(scale * share), 3) * matrix
        };
        let moments = points.iter().map(moment);
        let (weights, directions): (Vector, Vec<Vec3>) = match &space.normals {
            Some(all) => {
                let mut normals: Vec<Vec3> = points.iter().map(|&point| all[point]).collect();
                signs(&normals).into_iter().zip(&mut normals).for_each(|(sign, normal)| *normal *= sign);
                (moments.zip(&normals).map(|(moment, normal)| moment.tr_mul(normal)).sum(), normals)
            }
            None => {
                let mean: Matrix = moments.sum();
                let power = &mean * &guide.mean * mean.transpose();
                let (_, main) = small::top(&small::padded(&power));
                let main = main * main[main.iamax()].signum();
                (mean.tr_mul(&main), vec![main; points.len()])
            }
        };
        let dipoles =
            points.iter().zip(directions).map(|(&point, along)| (space.points[point], along * share)).collect();
        let (quantity, unit) =
            if as_mapped { ("Amplitude", Unit::OfMethod) } else { ("Moment", Unit::NanoampereMetre) };
        VirtualSensor { key, name, quantity, unit, weights, dipoles }
    }

    fn sensor(&self, name: &str) -> Result<VirtualSensor> {
        let data = &self.problem.recording;
        let channel = data.sensors.find(name).filter(|at| data.mixing.good.contains(at)).ok_or_else(|| {
            Error::setting(
                "name",
                format!("There is no good channel \"{name}\" among those that are analysed. Choose another."),
            )
        })?;
        let kind = data.sensors.channels[channel].kind;
        let unit = kind.unit();
        let weight = |from: usize| {
            data.mixing.operator.as_ref().map_or(f64::from(from == channel), |operator| operator[(channel, from)])
        };
        let weights = Vector::from_fn(data.sensors.len(), |from, _| weight(from) / unit.in_si());
        let quantity = if kind == Kind::Electrode { "Potential" } else { "Field" };
        Ok(VirtualSensor { key: name.into(), name: name.into(), quantity, unit, weights, dipoles: vec![] })
    }

    fn nearest(&self, position_mm: [f64; 3]) -> Result<usize> {
        let (space, position) = (&self.solution.space, from_mm(position_mm));
        let point = space.nearest(&position);
        let distance = (space.points[point] - position).norm();
        if distance <= REACH + space.lattice().map_or(0.0, |lattice| lattice.step) {
            return Ok(point);
        }
        let message = format!(
            "{} is {:.0} mm from the nearest point of the source space. Choose a place inside it, in mm in the head frame.",
            describe_mm(&position),
            distance / MM
        );
        Err(Error::setting("position_mm", message))
    }

    fn peak(&self, number: u32) -> Result<usize> {
        let peaks = self.solution.peak_points();
        peaks.get(number as usize - 1).copied().ok_or_else(|| {
            Error::setting(
                "number",
                format!("The map has no peak {number}: it has {}. Choose a position or a region instead.", peaks.len()),
            )
        })
    }

    /// The points that each region gives its name to, so that a peak is read in the region that it is named after.
    async fn members(&self) -> Result<BTreeMap<&'static str, Vec<usize>>> {
        let Some(atlas) = self.lab.registration(self.problem).await? else {
            let message = "Regions need a head that is tied to the template. Simulate on the template's head, or open a recording with electrodes or digitised points; or read positions instead.";
            return Err(Error::setting("places", message));
        };
        let space = &self.solution.space;
        let mut members = BTreeMap::<_, Vec<usize>>::new();
        for point in 0..space.len() {
            if let Some(parcel) = atlas.address_in(space, point).parcel {
                members.entry(parcel.name).or_default().push(point);
            }
        }
        Ok(members)
    }

    fn point(&self, point: usize, lead_in: String, atlas: Option<&Registration>, guide: &Products) -> VirtualSensor {
        let space = &self.solution.space;
        let key = describe_mm(&space.points[point]);
        let parcel = atlas.and_then(|atlas| atlas.address_in(space, point).parcel);
        let name = format!("{lead_in}{key}{}", parcel.map_or(String::new(), |parcel| format!(", {}", parcel.words)));
        self.tap_of(key, name, &[point], guide, false)
    }

    pub(super) async fn virtual_sensors(&self, places: &[Place], band: Option<Rhythm>) -> Result<VirtualSensors> {
        let atlas = self.lab.registration(self.problem).await?;
        let mut each = vec![];
        for place in places {
            let guide = async || self.guide(band).await;
            each.push(match place {
                Place::Sensor { name } => self.sensor(name)?,
                Place::Peak { number } => {
                    self.point(self.peak(*number)?, format!("peak {number} at "), atlas.as_deref(), &*guide().await?)
                }
                Place::Position { position_mm } => {
                    self.point(self.nearest(*position_mm)?, String::new(), atlas.as_deref(), &*guide().await?)
                }
                Place::Region { name } => {
                    let Parcel { name, words } = Parcel::named("name", name)?;
                    let points = self.members().await?.remove(name).ok_or_else(|| {
                        Error::setting(
                            "name",
                            format!("No point of the source space is in the {words}. Use a finer or a larger grid."),
                        )
                    })?;
                    self.tap_of(name.into(), words.into(), &points, &*guide().await?, false)
                }
            });
        }
        Ok(VirtualSensors { each, notes: vec![] })
    }

    pub(super) async fn all_regions(&self) -> Result<VirtualSensors> {
        let (members, guide) = (self.members().await?, self.guide(None).await?);
        // Regions are compared with each other, and in plain moments the deep ones would always win.
        let as_mapped = self.is_standardised();
        let mut each = vec![];
        for (parcel, points) in PARCELS.iter().filter_map(|parcel| Some((parcel, members.get(parcel.name)?))) {
            self.lab.host.reached("Reading the regions", each.len() as f64 / members.len() as f64).await?;
            each.push(self.tap_of(parcel.name.into(), parcel.words.into(), points, &guide, as_mapped));
        }
        if each.is_empty() {
            return Err(Error::setting(
                "space",
                "No point of the source space is in a region. Use a finer or a larger grid.",
            ));
        }
        let is_grid = self.solution.space.normals.is_none();
        let missing = PARCELS.len() - each.len();
        let notes = (is_grid && missing > 0)
            .then(|| format!("Left out, as no point of the grid is in them: {missing} regions."));
        let of_scale = as_mapped.then(|| "These are not moments: each point is scaled as the method scales it, so that deep and shallow regions can be compared.".into());
        Ok(VirtualSensors { each, notes: of_scale.into_iter().chain(notes).collect() })
    }
}
