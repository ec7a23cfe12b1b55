//! The two steps for the library's users: make a filter, and apply it.

use std::sync::Arc;

use super::{Axis, Estimate, Filter, Inputs, Method, Quantity, Times, WhitenedLeadField};
use crate::core::error::{Error, Result};
use crate::core::forward::LeadField;
use crate::core::limits;
use crate::core::math::Matrix;
use crate::core::progress::unwatched;
use crate::core::recording::Prepared;
use crate::core::sensors::Sensors;

fn require_same(expected: &Sensors, given: &Sensors, remedy: &str) -> Result<()> {
    if expected.names() == given.names() && expected.positions_mm() == given.positions_mm() {
        return Ok(());
    }
    Err(Error::data(format!("The data have other sensors, or the same ones in other places. {remedy}")))
}

/// Makes `method`'s filter from the data in a window, or in all samples. A method of one moment takes the strongest
/// sample there.
///
/// This is the method as its textbook writes it, in f64. [`analyse`](crate::analyse) gives the same map sooner.
///
/// # Errors
/// If the lead field is of other sensors, or the method cannot work with these data.
pub fn make_filter(
    method: &Method,
    lead_field: &LeadField,
    data: &Prepared,
    window_ms: Option<[f64; 2]>,
) -> Result<Filter> {
    method.validate()?;
    require_same(&lead_field.sensors, &data.sensors, "Make the lead field from the data's own.")?;
    let can = method.abilities();
    let single_trials = can.uses_trials && data.pools_trials();
    let whitener = match method.sets_noise_aside(data) {
        true => data.plain_whitener()?,
        false => data.unscaled_whitener()?.for_scale(if single_trials { 1.0 } else { data.noise.scale }),
    };
    let window = data.clock.samples_in("window_ms", "window", window_ms)?;
    let cursor = Times::strongest(data, &whitener, &window)?;
    let times = Times { window, cursor, instant: can.follows_cursor(false) };
    let inputs = unwatched(async |progress| {
        let leads =
            WhitenedLeadField::new(lead_field.model.clone(), lead_field.space.clone(), Arc::new(whitener), progress)
                .await?;
        Inputs::new(Arc::new(leads), data.clone(), times, method, progress).await
    })?;
    method.make(&inputs)
}

impl Filter {
    /// A map for each sample of `data`, which need not be those that the filter was made from. Where the method's map is
    /// a score, such as MUSIC's, these are maps of the power of the moment.
    ///
    /// # Errors
    /// If the data have other sensors or more bad channels, or the maps would have more than 50 million values.
    pub fn apply(&self, data: &Prepared) -> Result<Estimate> {
        let made_from = &self.inputs.data;
        require_same(&made_from.sensors, &data.sensors, "Make a filter for them.")?;
        if let Some(&channel) = made_from.mixing.good.iter().find(|channel| !data.mixing.good.contains(channel)) {
            let name = &made_from.sensors.channels[channel].name;
            return Err(Error::data(format!(
                "The filter needs channel {name}, which is bad here. Make it without that one."
            )));
        }
        limits::require_room(self.inputs.leads.n_points(), data.clock.n_samples)?;
        let times = data.times_ms().into_iter().map(|time_ms| [time_ms; 2]).collect();
        self.over_samples(&self.inputs.leads.whitener.apply(&*data.data), Axis::TimesMs(times))
    }

    /// 3 x channels: from [`Prepared::samples`] to the x, y and z of the moment at the point with this index, in A·m.
    /// `None` past the last point.
    pub fn weights(&self, point: usize) -> Option<Matrix> {
        (point < self.inputs.leads.n_points()).then(|| self.weights_at(point).matrix)
    }

    /// What the method has to say about its result.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }
}

impl Estimate {
    /// An estimate from a method of your own, on the points of a lead field. `values` are one map after another, of either sign.
    ///
    /// # Errors
    /// If there is not one value for each point and each step of the axis, or one is not finite.
    pub fn new(lead_field: &LeadField, values: Vec<f64>, quantity: Quantity, axis: Axis) -> Result<Self> {
        let wanted = lead_field.space.len() * axis.n_maps();
        if values.is_empty() || values.len() != wanted {
            let message =
                format!("There are {} values, not {wanted}. Give one for each point in each map.", values.len());
            return Err(Error::data(message));
        }
        Self::of(lead_field.space.clone(), values, quantity, axis, lead_field.sensors.frame)
    }
}
