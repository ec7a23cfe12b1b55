//! How far a beamformer misses as the sensors get noisier.

use dipolab::{Scenario, run_scenario};

fn main() -> Result<(), dipolab::Error> {
    for noise_ft in [20, 200, 2000] {
        let simulation = format!(r#"{{ "sensors": "ctf151", "sensor_noise": {{ "field_ft": {noise_ft} }} }}"#);
        let scenario = Scenario::from_json(&format!(r#"{{ "version": 1, "simulation": {simulation} }}"#))?;
        println!("{noise_ft} fT: {:.1} mm", run_scenario(&scenario)?.metrics()["error_mm"]);
    }
    Ok(())
}
