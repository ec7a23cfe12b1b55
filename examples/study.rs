//! Runs the coherent-source study and prints its metrics.

fn main() -> Result<(), dipolab::Error> {
    for (name, value) in dipolab::run_study("coherent", 1)?.metrics() {
        println!("{name}: {value:.2}");
    }
    Ok(())
}
