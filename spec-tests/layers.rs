//! Each folder of the source uses only those above it, and no files import each other in a circle.

use std::collections::{BTreeMap, BTreeSet};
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
    let layers = [
        "judge",
        "portability",
        "programs",
        "subject",
        "causes",
        "campaign",
        "properties",
        "reports",
    ];
    assert_one_way("crate::conformance", &layers);
}

#[test]
fn the_folders_of_the_crate() {
    let layers = [
        "standard",
        "number",
        "syntax",
        "analyser",
        "translator",
        "machine",
        "interpreter",
        "engine",
        "trace",
        "conformance",
        "cli",
    ];
    assert_one_way("crate", &layers);
}

/// For each module of a folder, the others that its files name by their paths.
fn imports(folder: &Path) -> BTreeMap<String, BTreeSet<String>> {
    let name = folder.file_name().unwrap().to_string_lossy();
    let mut imports = BTreeMap::<String, BTreeSet<String>>::new();
    for file in sources(folder) {
        let within = file.strip_prefix(folder).unwrap().with_extension("");
        let module = within.iter().next().unwrap().to_string_lossy().into_owned();
        let up = within.iter().filter(|part| *part != "mod").count();
        let path = format!(r"(?m)^[^/\n]*?(?:[^:\w](?:super::){{{up}}}|::{name}::)([a-z_]+)\b");
        let text = std::fs::read_to_string(&file).unwrap();
        let used = Regex::new(&path)
            .unwrap()
            .captures_iter(&text)
            .map(|it| it[1].to_owned())
            .collect::<Vec<_>>();
        imports
            .entry(module.clone())
            .or_default()
            .extend(used.into_iter().filter(|it| *it != module));
    }
    imports.remove("mod");
    imports
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let files = sources(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"));
    let mut circles = Vec::new();
    for folder in files.iter().filter(|file| file.ends_with("mod.rs")).filter_map(|it| it.parent())
    {
        // A module is in no circle if it uses none of those that are left, or none of them uses it.
        let mut left = imports(folder);
        while let Some(free) = (left.iter())
            .find(|(name, used)| {
                used.iter().all(|it| !left.contains_key(it))
                    || left.values().all(|it| !it.contains(*name))
            })
            .map(|(name, _)| name.clone())
        {
            left.remove(&free);
        }
        circles.extend((!left.is_empty()).then(|| format!("{}: {left:?}", folder.display())));
    }
    assert_eq!(circles, [""; 0]);
}
