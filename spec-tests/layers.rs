//! Each folder of the source uses only those above it.

use std::path::{Path, PathBuf};

use regex_lite::Regex;

fn sources(folder: &Path) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let files = entries.flat_map(|path| if path.is_dir() { sources(&path) } else { vec![path] });
    files.filter(|path| path.extension().is_some_and(|end| end == "rs")).collect()
}

/// `layers` are the folders of the module at `path`, from the top down.
fn assert_one_way(path: &str, layers: &[&str]) {
    let root =
        Path::new(env!("CARGO_MANIFEST_DIR")).join(path.replace("crate", "src").replace("::", "/"));
    let import = Regex::new(&format!(r"(?m)^[^/\n]*\b{path}::(\w+|\{{)")).unwrap();
    for (depth, layer) in layers.iter().enumerate() {
        for file in sources(&root.join(layer)) {
            let text = std::fs::read_to_string(&file).unwrap();
            for used in import.captures_iter(&text) {
                assert!(layers[..=depth].contains(&&used[1]), "{}: {}", file.display(), &used[0]);
            }
        }
    }
}

#[test]
fn the_folders_of_conformance() {
    let layers = ["judge", "programs", "target", "causes", "campaign", "reports"];
    assert_one_way("crate::conformance", &layers);
}
