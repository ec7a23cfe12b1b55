//! An inverse of your own, built on Dipolab's lead fields and scored on dipoles whose places are known.
//!
//! It is a matched filter, `‖Lᵀb‖² / ‖L‖^(2·depth)`. With a `depth` of 0 the points near the sensors always win.

use dipolab::nalgebra::Vector3;
use dipolab::{Axis, Estimate, Head, Quantity, Sensors, Space, lead_field};

fn main() -> Result<(), dipolab::Error> {
    let head = Head::sphere([0.0; 3]);
    let leads = lead_field(&Sensors::built_in("ctf151", &head)?, &head, &Space::ball(10.0, 70.0))?;
    let gain = leads.matrix()?;
    let positions = leads.positions_mm();
    let tried: Vec<usize> = (0..positions.len()).filter(|&point| positions[point][2] >= 20.0).step_by(10).collect();

    for depth in [0.0, 1.0] {
        let mut total_mm = 0.0;
        for &truth in &tried {
            // The field of 20 nA·m along y.
            let field = gain.column(3 * truth + 1) * 20e-9;
            let value = |point: usize| {
                let lead = gain.columns(3 * point, 3);
                lead.tr_mul(&field).norm_squared() / lead.norm_squared().powf(depth)
            };
            let values = (0..positions.len()).map(value).collect();
            let map = Estimate::new(&leads, values, Quantity::new("Match", ""), Axis::TimesMs(vec![[0.0; 2]]))?;
            total_mm += (Vector3::from(map.peaks()[0].position_mm) - Vector3::from(positions[truth])).norm();
        }
        println!("depth {depth}: mean error {:.1} mm over {} dipoles", total_mm / tried.len() as f64, tried.len());
    }
    Ok(())
}
