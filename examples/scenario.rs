//! How far a beamformer misses as its source gets weaker.

use dipolab::{Scenario, run_scenario};

fn main() -> Result<(), dipolab::Error> {
    for amplitude_nam in [20.0, 2.0, 0.2] {
        let source = format!(
            r#"{{ "position_mm": [-30, 10, 50], "orientation": [0, 1, 0], "amplitude_nam": {amplitude_nam} }}"#
        );
        let json = format!(r#"{{ "version": 1, "simulation": {{ "sensors": "ctf151", "sources": [{source}] }} }}"#);
        let outcome = run_scenario(&Scenario::from_json(&json)?)?;
        println!("{amplitude_nam} nAm: {:.1} mm", outcome.metrics()["error_mm"]);
    }
    Ok(())
}
