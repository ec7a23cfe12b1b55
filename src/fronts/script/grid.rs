//! The grid, and its lead fields.

use std::io::Write;

use base64::Engine;

use super::Writer;
use super::python::{number, rounded, triple};
use crate::core::anatomy::Lattice;
use crate::core::error::Result;
use crate::core::forward::Space;
use crate::core::math::Vec3;
use crate::core::sensors::Modality;
use crate::core::units::MM;

/// The script's positions are rounded, so its comparisons need this much room.
const MARGIN_MM: f64 = 0.002;

/// In the order of `np.indices`.
fn cells(lattice: &Lattice) -> impl Iterator<Item = [i64; 3]> {
    let [x, y, z] = lattice.shape.map(|count| count as i64);
    (0..x * y * z).map(move |flat| [flat / (y * z), flat / z % y, flat % z])
}

/// A byte for each cell, 1 where it holds a point; deflated, and in base 64.
fn packed(lattice: &Lattice) -> String {
    let flags: Vec<u8> = cells(lattice).map(|cell| lattice.point_at(cell).is_some().into()).collect();
    let mut encoder = flate2::write::ZlibEncoder::new(vec![], flate2::Compression::best());
    // Writing to memory cannot fail.
    _ = encoder.write_all(&flags);
    base64::engine::general_purpose::STANDARD.encode(encoder.finish().unwrap_or_default())
}

impl Writer<'_> {
    fn keep_points(&mut self, lattice: &Lattice) {
        let plan = self.plan;
        let model = &plan.problem.scanner.model;
        // Points just on the ball's surface count, and those on the conductor's do not.
        let mut reach_mm = model.radius() / MM - MARGIN_MM;
        if let Space::Ball { radius_mm, .. } = plan.analysis.space {
            reach_mm = reach_mm.min(radius_mm + MARGIN_MM);
        }
        let is_blind = model.is_silent(&model.center());
        let is_in_ball = |cell: [i64; 3]| {
            let point = lattice.corner + Vec3::from(cell.map(|index| index as f64)) * lattice.step;
            let distance = (point - model.center()).norm() / MM;
            distance < reach_mm && (!is_blind || distance > MARGIN_MM)
        };
        if plan.problem.anatomy.is_none()
            || cells(lattice).all(|cell| is_in_ball(cell) == lattice.point_at(cell).is_some())
        {
            let reach = rounded(reach_mm, 3);
            self.code.add("distance = np.linalg.norm(grid - 1000 * center, axis=1)");
            return self.code.add(if is_blind {
                format!(
                    "grid = grid[(distance < {reach}) & (distance > {MARGIN_MM})]  # MEG sees nothing at the centre."
                )
            } else {
                format!("grid = grid[distance < {reach}]")
            });
        }
        // No approximation will do: a few more points at the edge move a minimum norm's peak by centimetres.
        self.code.import("base64");
        self.code.import("zlib");
        self.code.add("# Those inside the skull, as one packed flag each. With an MRI, mne.setup_volume_source_space makes such a grid.");
        self.code.add(format!("inside = \"{}\"", packed(lattice)));
        self.code.add("grid = grid[np.frombuffer(zlib.decompress(base64.b64decode(inside)), bool)]");
        self.code.differs("MNE-Python cannot confine this grid to the skull of a template or a subject. The script carries the points that Dipolab kept.");
    }

    pub(super) fn forward(&mut self) -> Result<()> {
        let plan = self.plan;
        let (model, space) = (&plan.problem.scanner.model, &plan.problem.scanner.space);
        let Some(lattice) = space.lattice() else { return Ok(()) };
        let [x, y, z] = lattice.shape;
        self.code.step("The grid, in mm in the head frame.");
        self.code.add(format!("step = {}", number(lattice.step / MM)));
        let corner = triple(&(lattice.corner / MM), 3);
        self.code.add(format!("grid = {corner} + step * np.indices(({x}, {y}, {z}), float).reshape(3, -1).T"));
        self.keep_points(lattice);
        if let Some(layers) = self.layers()? {
            let distances = || space.points.iter().map(|point| (point - model.center()).norm() / MM);
            let outside = distances().filter(|&distance| distance > layers.radii_mm[0]).count();
            if outside > 0 {
                self.code.differs(format!("MNE-Python leaves out what is beyond the innermost shell, so the script maps {} of Dipolab's {} points.", space.len() - outside, space.len()));
            }
            if distances().any(|distance| distance < MARGIN_MM) {
                self.code.add(format!("grid[np.linalg.norm(grid - 1000 * center, axis=1) < {MARGIN_MM}] += 0.005  # MNE-Python's shells fail at the very centre."));
            }
        }
        let inside = if plan.modality() == Modality::Both { ", on_inside=\"warn\"" } else { "" };
        self.code.step("The lead field of each point.");
        self.code.add(format!(
            r#"space = mne.setup_volume_source_space(pos=dict(rr=grid / 1000, nn=np.tile([0.0, 0, 1], (len(grid), 1))))
forward = mne.make_forward_solution({}, None, space, head{inside}).pick_channels(info.ch_names, ordered=True)
grid = 1000 * forward["source_rr"]"#,
            self.sensors()
        ));
        Ok(())
    }
}
