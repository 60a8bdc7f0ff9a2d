//! The manual's examples. In a `console` block, what follows `$ ` is run, and must print the rows
//! below it. A row of `...` stands for any rows. The commands of one page share a folder, which starts
//! with a copy of `examples/`.

use std::path::Path;
use std::process::{Command, Stdio};

use super::command::{BINARY, Folder};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// Each command of a page, with the rows that it should print.
fn commands(page: &str) -> Vec<(&str, Vec<&str>)> {
    let mut commands: Vec<(&str, Vec<&str>)> = Vec::new();
    for block in page.split("```console\n").skip(1) {
        for row in block.lines().take_while(|row| *row != "```") {
            match (row.strip_prefix("$ "), commands.last_mut()) {
                (Some(command), _) => commands.push((command, Vec::new())),
                (None, Some((_, rows))) => rows.push(row.trim_end()),
                (None, None) => panic!("a console block starts with {row}"),
            }
        }
    }
    commands
}

fn fits(expected: &[&str], seen: &[&str]) -> bool {
    match expected {
        [] => seen.iter().all(|row| row.is_empty()),
        ["...", rest @ ..] => (0..=seen.len()).any(|skipped| fits(rest, &seen[skipped..])),
        [first, rest @ ..] => seen.first() == Some(first) && fits(rest, &seen[1..]),
    }
}

/// Runs a page's commands in one shell, so that `$?` is that of the command before.
fn assert_true(path: &Path) {
    const END: &str = "-- the end of one command --";
    let page = std::fs::read_to_string(path).unwrap();
    let commands = commands(&page);
    let run =
        |(command, _): &(&str, _)| format!("{command}\nstatus=$?; echo '{END}'; (exit $status)\n");
    let script: String = commands.iter().map(run).collect();
    let (folder, binaries) = (Folder::new(), Path::new(BINARY).parent().unwrap());
    let done = Command::new("sh")
        .args(["-c", &format!("exec 2>&1; cp -R \"$0/examples\" .\n{script}"), ROOT])
        .env("PATH", format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap()))
        .current_dir(folder.path(""))
        .stdin(Stdio::null())
        .output()
        .unwrap();
    let printed = String::from_utf8(done.stdout).unwrap();
    let parts: Vec<&str> = printed.split(&format!("{END}\n")).collect();
    assert_eq!(parts.len(), commands.len() + 1, "{}: {printed}", path.display());
    for ((command, expected), seen) in commands.iter().zip(parts) {
        let rows: Vec<&str> = seen.lines().map(str::trim_end).collect();
        assert!(fits(expected, &rows), "{}: `{command}` printed:\n{seen}", path.display());
    }
}

fn pages(folder: &str) -> Vec<std::path::PathBuf> {
    let entries =
        std::fs::read_dir(Path::new(ROOT).join(folder)).unwrap().map(|it| it.unwrap().path());
    entries.filter(|path| path.extension().is_some_and(|it| it == "md")).collect()
}

#[test]
fn the_walk_throughs_print_what_they_say() {
    let pages = pages("docs/walk-throughs");
    assert_eq!(pages.len(), 3);
    for page in pages {
        assert!(!commands(&std::fs::read_to_string(&page).unwrap()).is_empty());
        assert_true(&page);
    }
}

#[test]
fn so_do_the_other_pages() {
    pages("docs").iter().chain(&pages("")).for_each(|page| assert_true(page));
}
