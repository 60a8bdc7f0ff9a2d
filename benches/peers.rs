//! The interpreters that are timed as whole processes: ours, and the others that are on PATH.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use tempfile::{NamedTempFile, TempDir};

use super::clock::{BINARY, seconds};

const PEERS: [&str; 2] = ["bas55", "bwbasic"];
/// A peer that takes longer than this over a program is not timed on it.
const PATIENCE: Duration = Duration::from_secs(5);

pub struct Interpreter {
    pub name: &'static str,
    binary: PathBuf,
    /// Where our binary was copied to.
    installed: Option<TempDir>,
}

impl Interpreter {
    /// The binary that `BENCH_BINARY` names, or else the one just built. It is copied, as
    /// `cargo install` does, since a file as the linker leaves it is slower to map.
    pub fn ours() -> Self {
        let folder = tempfile::tempdir().unwrap();
        let binary = folder.path().join(Path::new(BINARY).file_name().unwrap());
        std::fs::copy(std::env::var_os("BENCH_BINARY").unwrap_or(BINARY.into()), &binary).unwrap();
        Self { name: "vdl-basic", binary, installed: Some(folder) }
    }

    pub fn peers() -> Vec<Self> {
        let path = std::env::var_os("PATH").unwrap_or_default();
        let find = |name| {
            let mut files = std::env::split_paths(&path).map(|folder| folder.join(name));
            Some(Self { name, binary: files.find(|file| file.is_file())?, installed: None })
        };
        PEERS.into_iter().filter_map(find).collect()
    }

    fn command(&self, program: &Path) -> Command {
        let mut command = Command::new(&self.binary);
        command.args(self.installed.is_some().then_some("run")).arg(program);
        // bwbasic hands lines that it does not know to the shell.
        command.env_clear().env("PATH", "/nonexistent").stdout(Stdio::null()).stderr(Stdio::null());
        command.stdin(File::open(program.with_extension("in")).map_or(Stdio::null(), Stdio::from));
        command
    }

    pub fn time(&self, program: &Path) -> f64 {
        let mut command = self.command(program);
        seconds(|| command.status().unwrap())
    }

    /// The numbers that a program prints, unless it takes too long.
    fn numbers(&self, program: &Path) -> Option<Vec<f64>> {
        let (output, started) = (NamedTempFile::new().unwrap(), Instant::now());
        let mut child = self.command(program).stdout(output.reopen().unwrap()).spawn().unwrap();
        while child.try_wait().unwrap().is_none() {
            if started.elapsed() > PATIENCE {
                child.kill().and_then(|()| child.wait()).unwrap();
                return None;
            }
            std::thread::sleep(Duration::from_millis(5));
        }
        let text = String::from_utf8_lossy(&std::fs::read(output).unwrap()).into_owned();
        Some(text.split_whitespace().filter_map(|word| word.parse().ok()).collect())
    }

    /// Why a peer's time on this program would mean nothing, if it would.
    pub fn objection(&self, ours: &Self, program: &Path) -> Option<String> {
        let Some(theirs) = self.numbers(program) else {
            return Some(format!("does not end in {PATIENCE:?}"));
        };
        // A banner may come first, and the peer may print more digits.
        let expected = ours.numbers(program).unwrap();
        let close = |(a, b): (&f64, &f64)| (a - b).abs() <= 1e-5 * a.abs();
        let agree = theirs.len() >= expected.len()
            && expected.iter().rev().zip(theirs.iter().rev()).all(close);
        (!agree).then(|| "prints other numbers".to_owned())
    }
}
