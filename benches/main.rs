//! `cargo bench`: every speed that the docs quote. Words after `--` choose sections by name.

mod clock;
mod library;
mod peers;
mod portability;
mod properties;
mod races;
mod scaling;

const SECTIONS: [(&str, fn()); 11] = [
    ("run", races::running),
    ("step", races::stepping),
    ("start", races::starting),
    ("load", library::loading),
    ("trace", library::tracing),
    ("debug", scaling::debugger),
    ("judge", library::judging),
    ("portable", portability::deciding),
    ("property", properties::built_in),
    ("conform", races::checking),
    ("scale", scaling::growth),
];

fn main() {
    let chosen: Vec<String> = std::env::args().skip(1).filter(|it| !it.starts_with('-')).collect();
    for (name, section) in SECTIONS {
        if chosen.is_empty() || chosen.iter().any(|each| each == name) {
            println!("\n== {name}");
            section();
        }
    }
}
