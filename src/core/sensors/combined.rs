//! Coils and electrodes as one array, the coils first.

use super::{Compensation, Derivation, Kind, Sensors};

impl Derivation {
    /// For channels that are `by` places later in their array.
    fn renumbered(&self, by: isize) -> Self {
        let moved = |group: &Vec<usize>| group.iter().map(|at| at.saturating_add_signed(by)).collect();
        Self { floating: self.floating.iter().map(moved).collect(), ..self.clone() }
    }
}

impl Compensation {
    fn resized(&self, n_channels: usize) -> Self {
        Self { references: self.references.clone(), weights: self.weights.clone().resize_vertically(n_channels, 0.0) }
    }
}

impl Sensors {
    /// These coils, and then the `electrodes`, which must be in the same frame.
    pub(crate) fn joined(mut self, electrodes: Self) -> Self {
        self.derivation = electrodes.derivation.map(|derivation| derivation.renumbered(self.len() as isize));
        self.channels.extend(electrodes.channels);
        self.compensation = self.compensation.take().map(|compensation| compensation.resized(self.len()));
        if self.digitised.points.is_empty() && !electrodes.digitised.points.is_empty() {
            self.digitised = electrodes.digitised;
        }
        self
    }

    /// The coils and the electrodes that were joined.
    pub(crate) fn split(&self) -> [Self; 2] {
        let (coils, electrodes) = self.channels.split_at(self.len() - self.of_kind(Kind::Electrode).len());
        let compensation = self.compensation.as_ref().map(|compensation| compensation.resized(coils.len()));
        let derivation = self.derivation.as_ref().map(|derivation| derivation.renumbered(-(coils.len() as isize)));
        [
            Self { channels: coils.to_vec(), compensation, derivation: None, ..self.clone() },
            Self { channels: electrodes.to_vec(), compensation: None, derivation, ..self.clone() },
        ]
    }
}
