//! An open choice excuses only what it explains: a fault that comes after one is still seen.

use std::collections::BTreeMap;

use regex_lite::Regex;
use vdl_basic::Dialect;
use vdl_basic::conformance::{Implementation, Latitude, Observation, Verdict, judge};

use super::free_choices::free;
use super::generated_programs;
use super::uncertain::{MARK, Uncertain, uncertain_program};

const WAYS: [&str; 3] = ["drop", "repeat", "digit"];

/// The output with one row after the mark spoilt in this way, if it has a row that can be.
fn corrupted(output: &str, way: &str, seed: u64) -> Option<String> {
    let leading_digit = Regex::new(r"(?:^|[ -])[0.]*([1-9])").unwrap();
    let mut rows: Vec<String> = output.lines().map(str::to_owned).collect();
    let mark = rows.iter().position(|row| row.trim_end() == MARK)?;
    // A message may have any words and be repeated, so it is no part of what is spoilt.
    let is_message = |row: &str| {
        ["OVERFLOW", "UNDERFLOW", "ZERO", "ERROR", " IN ", "LINE"]
            .iter()
            .any(|word| row.to_uppercase().contains(word))
    };
    let can_be = |row: &usize| {
        let row = &rows[*row];
        !row.trim().is_empty()
            && !is_message(row)
            && (way != "digit" || leading_digit.is_match(row))
    };
    let choices: Vec<usize> = (mark + 1..rows.len()).filter(can_be).collect();
    let row = *choices
        .get((seed.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 33) as usize % choices.len().max(1))?;
    match way {
        "drop" => drop(rows.remove(row)),
        "repeat" => rows.insert(row, rows[row].clone()),
        _ => {
            let digit = leading_digit.captures(&rows[row])?.get(1)?;
            let (range, other) = (digit.range(), digit.as_str().parse::<u64>().ok()? % 9 + 1);
            rows[row].replace_range(range, &other.to_string());
        }
    }
    Some(rows.join("\n") + "\n")
}

#[test]
fn a_recording_that_is_spoilt_after_an_open_choice_violates() {
    let mut counts: BTreeMap<(&str, &str), (u32, u32)> = BTreeMap::new();
    for seed in 0..generated_programs() {
        let dialect = [Dialect::Ecma55, Dialect::Iso6373, Dialect::Umass73][seed as usize / 22 % 3];
        let Uncertain { kind, sample } = uncertain_program(seed, dialect);
        let (seen, latitude) = (free(dialect, seed).run(&sample).unwrap(), Latitude::any(dialect));
        if judge(&sample, &seen, &latitude).verdict != Verdict::Conforms {
            continue;
        }
        for way in WAYS {
            let Some(output) = corrupted(&seen.output, way, seed) else { continue };
            let spoilt = Observation::new(&output, seen.messages.clone().unwrap());
            let judgement = judge(&sample, &spoilt, &latitude);
            let (caught, all) = counts.entry((kind, way)).or_default();
            (*caught, *all) =
                (*caught + u32::from(judgement.verdict == Verdict::Violates), *all + 1);
            if judgement.verdict != Verdict::Violates {
                let row =
                    seen.output.lines().zip(output.lines().chain([""])).position(|(a, b)| a != b);
                let row = row.unwrap_or(seen.output.lines().count()).saturating_sub(1);
                let near =
                    |text: &str| text.lines().skip(row).take(3).collect::<Vec<_>>().join("|");
                let (verdict, why) = (judgement.verdict, judgement.detail);
                println!(
                    "{dialect} {seed} {way}: {verdict}, {why}\n  was {}\n  now {}",
                    near(&seen.output),
                    near(&output)
                );
            }
        }
    }
    let (caught, all) = counts.values().fold((0, 0), |sum, each| (sum.0 + each.0, sum.1 + each.1));
    println!("{caught} of {all} violate: {counts:?}");
    assert_eq!(counts.len(), 4 * WAYS.len());
    assert!(
        u64::from(all) > 2 * generated_programs() && caught * 100 >= all * 98,
        "{caught} of {all}"
    );
}
