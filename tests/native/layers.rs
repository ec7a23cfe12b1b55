//! Modules import only from those declared before them in lib.rs, and the page's folders keep an order too.

use std::path::{Path, PathBuf};

fn files(path: &Path) -> Vec<PathBuf> {
    match path.read_dir() {
        Ok(entries) => entries.flat_map(|entry| files(&entry.unwrap().path())).collect(),
        Err(_) if path.exists() => vec![path.into()],
        Err(_) => vec![path.with_extension("rs")],
    }
}

#[test]
fn imports_point_one_way() {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let library = std::fs::read_to_string(source.join("lib.rs")).unwrap();
    let declared =
        library.lines().filter_map(|line| line.trim_start_matches("pub ").strip_prefix("mod ")?.strip_suffix(';'));
    let modules: Vec<&str> = declared.collect();
    assert!(modules.len() > 15);
    for (index, module) in modules.iter().enumerate() {
        for file in files(&source.join(module)).into_iter().filter(|file| {
            !file.strip_prefix(&source).unwrap().iter().any(|part| part == "tests" || part == "tests.rs")
        }) {
            let text = std::fs::read_to_string(&file).unwrap();
            let code = text.split("mod tests {").next().unwrap();
            for later in &modules[index + 1..] {
                let imported = [";", "::"].iter().any(|end| code.contains(&format!("crate::{later}{end}")));
                assert!(!imported, "{} imports {later}", file.display());
            }
        }
    }
}

#[test]
fn the_pages_imports_point_one_way() {
    const FOLDERS: [&str; 7] = ["lab", "app", "controls", "views", "workbench", "exercises", "studies"];
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("www/src");
    for (index, folder) in FOLDERS.iter().enumerate() {
        let path = [source.join(folder), source.join("pages").join(folder)].into_iter().find(|path| path.is_dir());
        for file in files(&path.unwrap()) {
            let text = std::fs::read_to_string(&file).unwrap();
            for later in &FOLDERS[index + 1..] {
                let imported = text.lines().any(|line| line.contains("from '") && line.contains(&format!("/{later}/")));
                assert!(!imported, "{} imports from {later}", file.display());
            }
        }
    }
}
