//! Implementations to drive from the command line: the binary itself, behind a shell script.

#![allow(dead_code, reason = "each test target uses its own part")]

use serde_json::Value;

use super::command::{BINARY, Folder};

/// The flag for an implementation that is `script.sh`.
pub const SCRIPT: &str = "--impl 'sh script.sh {}'";

/// A folder with this `script.sh`, in which `BASIC` stands for the binary.
pub fn scripted(script: &str) -> Folder {
    with_script(Folder::new(), script)
}

/// The same folder, with another `script.sh`.
pub fn with_script(folder: Folder, script: &str) -> Folder {
    folder.with("script.sh", script.replace("BASIC", &shell_words::quote(BINARY)))
}

/// An implementation whose ABS is really SGN.
pub fn with_wrong_abs() -> Folder {
    scripted("sed s/ABS/SGN/g \"$1\" > bent.bas; exec BASIC run bent.bas")
}

/// The requirements that a JSON report finds violated.
pub fn violated(report: &Value) -> Vec<&str> {
    let findings = report["findings"].as_array().unwrap().iter();
    let violations = findings.filter(|finding| finding["verdict"] == "violates");
    violations.map(|finding| finding["requirement"].as_str().unwrap()).collect()
}

/// The report has no finding, and at least 95% of its cases conform.
#[cfg(target_os = "linux")]
#[track_caller]
pub fn assert_finds_nothing(report: &Value) {
    assert_eq!(report["findings"], Value::Array(Vec::new()));
    let all = report["cases"].as_array().unwrap().len() as u64;
    assert!(
        report["summary"]["conforms"].as_u64().unwrap() * 100 >= all * 95,
        "{}",
        report["summary"]
    );
}
