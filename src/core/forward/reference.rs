//! EEG fields good enough to judge other models by. The error of boundary elements falls with the square of the edges'
//! length, so two meshes tell what an infinitely fine one would give (Richardson's extrapolation).

use super::{Bem, Formula, Model};
use crate::core::anatomy::{Mesh, Surfaces};
use crate::core::error::{Error, Result};
use crate::core::math::{Matrix, Vec3};
use crate::core::progress::Progress;
use crate::core::sensors::{Modality, Sensors};

/// 1002 vertices.
fn fine_sphere() -> Mesh {
    Mesh::sphere(1).divided(5).moved(Vec3::normalize)
}

/// Channels x dipoles. `coarse` are the same readings from boundary elements on the surfaces as they are.
pub async fn readings(
    surfaces: &Surfaces,
    conductivities: [f64; 3],
    sensors: &Sensors,
    dipoles: &[(Vec3, Vec3)],
    coarse: &Matrix,
    progress: &dyn Progress,
) -> Result<Matrix> {
    let shells = surfaces.three()?;
    let [Some(brain), Some(skull), Some(scalp)] =
        shells.each_ref().map(|mesh| mesh.resampled(&surfaces.center, fine_sphere()))
    else {
        return Err(Error::data("The head's surfaces do not surround their centre. Make them again."));
    };
    let refinement = brain.triangles.len() as f64 / shells[0].triangles.len() as f64;
    let boundary = Bem::eeg(&[brain, skull, scalp], conductivities, sensors, progress).await?;
    let fine = Model::in_head(Formula::Bem(boundary), Modality::Eeg, surfaces).readings(dipoles);
    Ok((fine * refinement - coarse) / (refinement - 1.0))
}
