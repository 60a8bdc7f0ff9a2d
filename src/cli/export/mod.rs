//! `conform --export`: the cases as files, for a machine that cannot be driven.

use std::path::Path;

use serde_json::json;

use super::exit::{Exit, Failure, Outcome};
use super::options::Options;
use super::{files, save};
use crate::conformance::{Case, SelfChecking};
use crate::standard::{Diagnostic, Severity};

/// How each README ends.
const SIGNATURE: &str = "\nThese files were written by `vdl-basic conform --export`. You may commit \
    them to any project, under any licence.\n";

/// Writes a program, and its replies if it has any.
fn write_program(stem: &Path, program: &str, replies: &[String]) -> Outcome<()> {
    save::write(&stem.with_extension("bas"), program)?;
    match replies.is_empty() {
        true => Ok(()),
        false => save::write(&stem.with_extension("in"), files::joined(replies)),
    }
}

/// A README that an export did not write stays, and ours gets another name.
fn write_readme(folder: &Path, text: &str, options: &Options) -> Outcome<()> {
    let mut path = folder.join("README.md");
    if path.exists() && !std::fs::read_to_string(&path).is_ok_and(|it| it.ends_with(SIGNATURE)) {
        path.set_file_name("README-vdl-basic.md");
        let message = format!("the folder has a README.md already, so see {}", path.display());
        options.reporter().show(&Diagnostic::new(Severity::Note, "readme", message));
    }
    save::write(&path, text.replace("{document}", options.dialect.document()) + SIGNATURE)
}

/// Each case as NAME.bas, with NAME.in and NAME.out where it has them, and an index of them all.
pub fn cases(cases: &[&Case], folder: &Path, options: &Options) -> Outcome {
    let mut index = Vec::new();
    for case in cases {
        let stem = case.name.replace('/', "-");
        write_program(&folder.join(&stem), &case.program, &case.replies)?;
        if let Some(output) = &case.output {
            save::write(&folder.join(&stem).with_extension("out"), output)?;
        }
        index.push(json!({
            "name": case.name,
            "file": format!("{stem}.bas"),
            "requirements": case.tests,
            "clause": case.tests[0].clause(options.dialect),
            "outcome": case.outcome,
            "exceptions": case.exceptions,
            "rerun": case.rerun,
            "check": case.check,
            "profile": case.profile(),
        }));
    }
    save::write(&folder.join("index.json"), serde_json::to_string_pretty(&index)?)?;
    write_readme(folder, include_str!("cases.md"), options)?;
    files::print(format_args!("{} cases are in {}\n", cases.len(), folder.display()))?;
    Ok(Exit::Success)
}

/// The series of programs that check themselves, as 01.bas and so on.
pub fn self_checking(cases: &[&'static Case], folder: &Path, options: &Options) -> Outcome {
    let series = SelfChecking::series(cases.iter().copied(), options.dialect);
    if series.is_empty() {
        let cause = "none of these cases can check itself: each is about layout, a message, a \
            refusal or something that is left open";
        return Err(Failure::Usage(cause.to_owned()));
    }
    // Replies of another export would be fed to a program that they do not belong to.
    let stale = series.iter().filter(|it| it.sample.replies.is_empty()).map(|it| &it.name);
    if let Some(path) = stale.map(|it| folder.join(it).with_extension("in")).find(|it| it.exists())
    {
        let cause = format!("{} is not of this export; use an empty folder", path.display());
        return Err(Failure::Usage(cause));
    }
    for SelfChecking { name, sample, .. } in &series {
        write_program(&folder.join(name), &sample.program, &sample.replies)?;
    }
    write_readme(folder, include_str!("self_checking.md"), options)?;
    let checked: usize = series.iter().map(|it| it.cases.len()).sum();
    files::print(format_args!(
        "{} programs that check {checked} of the {} cases are in {}\n",
        series.len(),
        cases.len(),
        folder.display()
    ))?;
    Ok(Exit::Success)
}
