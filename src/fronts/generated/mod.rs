//! Keeps the files that are derived from the Rust types and tables equal to them. `npm run generate` rewrites them.

mod schema;
mod typescript;

use std::path::Path;

fn keep_current(path: &str, content: &str) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(path);
    if std::env::var_os("DIPOLAB_GENERATE").is_some() {
        std::fs::write(&path, content).unwrap();
    }
    let stored = std::fs::read_to_string(&path).unwrap_or_default().replace("\r\n", "\n");
    assert!(stored == content, "{} is out of date. Run `npm run generate`.", path.display());
}
