//! The values of `--time` and `--shard`, which say how much of the work one run takes on.

use std::time::Duration;

pub fn duration(text: &str) -> Result<Duration, String> {
    let units = [("s", 1.0), ("m", 60.0), ("h", 3600.0), ("", 1.0)];
    let seconds = units
        .iter()
        .find_map(|(unit, seconds)| Some(text.strip_suffix(unit)?.parse::<f64>().ok()? * seconds));
    seconds
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("a time looks like 90, 90s, 10m or 2h".to_owned())
}

/// Part I of N, counting from 1.
pub fn shard(text: &str) -> Result<(u64, u64), String> {
    let parts = text
        .split_once('/')
        .and_then(|(part, all)| part.parse::<u64>().ok().zip(all.parse::<u64>().ok()));
    let valid = parts.filter(|(part, all)| (1..=*all).contains(part));
    valid.ok_or("a shard looks like 2/4, from 1/4 to 4/4".to_owned())
}
