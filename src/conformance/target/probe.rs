//! Working out an implementation's profile from the outside.
//!
//! Each probe is a small program that leans on as little of the language as it can. One whose
//! answer makes no sense leaves its feature unknown, and the judge then allows any value for it.

use std::io;

use super::Implementation;
use crate::analyser::Language;
use crate::conformance::judge::{Latitude, Observation, Sample, Span};
use crate::standard::{EvaluationOrder, InitialValues, Numbers, Profile, Requirement, Shortfall};

/// What probing found.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Probed {
    /// The nearest profile. A key that could not be worked out has its default.
    pub profile: Profile,
    /// Those keys.
    pub unknown: Vec<&'static str>,
    /// What the judge may assume.
    pub latitude: Latitude,
    /// The values that are below the standard's minimum.
    pub shortfalls: Vec<Shortfall>,
}

/// Runs a dozen or two small programs on an implementation, and reads its choices off the output.
///
/// # Errors
/// If the implementation could not be run.
pub fn probe(
    implementation: &dyn Implementation,
    language: impl Into<Language>,
) -> io::Result<Probed> {
    let latitude = Latitude::any(language);
    let dialect = latitude.dialect();
    let mut prober =
        Prober { implementation, profile: Profile::default(), latitude, unknown: Vec::new() };
    prober.margin()?;
    prober.zones()?;
    prober.significance_width()?;
    prober.precision()?;
    prober.range()?;
    if dialect.has(Requirement::InputForm) {
        prober.prompt()?;
        prober.longest_string()?;
    }
    prober.habits()?;

    let Prober { profile, latitude, unknown, .. } = prober;
    let mut shortfalls = profile.shortfalls(dialect);
    // The minimum width of a zone is worked out from d and e, so it needs all three.
    let guessed = ["zone_width", "significance_width"].iter().any(|key| unknown.contains(key));
    shortfalls.retain(|each| !(guessed && each.requirement == Requirement::ZoneWidth));
    Ok(Probed { profile, unknown, latitude, shortfalls })
}

struct Prober<'a> {
    implementation: &'a dyn Implementation,
    profile: Profile,
    latitude: Latitude,
    unknown: Vec<&'static str>,
}

/// The numbers among the words of a text.
fn numbers(text: &str) -> impl Iterator<Item = f64> {
    text.split_whitespace()
        .filter_map(|word| word.parse().ok().filter(|number: &f64| number.is_finite()))
}

impl Prober<'_> {
    /// Runs statements that are given one on each line, and are numbered 1, 2 and so on.
    fn observe(&self, statements: &str, replies: &[&str]) -> io::Result<Observation> {
        let lines = statements
            .lines()
            .chain(["END"])
            .zip(1..)
            .map(|(statement, n)| format!("{n} {}\n", statement.trim()));
        self.implementation.run(&Sample::new(lines.collect::<String>(), replies))
    }

    fn output(&self, statements: &str) -> io::Result<String> {
        Ok(self.observe(statements, &[])?.output)
    }

    fn margin(&mut self) -> io::Result<()> {
        const ITEMS: usize = 1500;
        let output = self.output(&format!("PRINT {}\n", "\"X\";".repeat(15)).repeat(ITEMS / 15))?;
        let rows: Vec<&str> =
            output.lines().map(str::trim_end).filter(|row| !row.is_empty()).collect();
        let is_whole = rows.concat() == "X".repeat(ITEMS);
        match rows.split_last() {
            Some((_, [])) if is_whole => {
                self.latitude.margin.least = ITEMS as u32;
                self.profile.margin = 100_000;
                self.unknown.push("margin");
            }
            // Lines of 15 are what an implementation gives that ends the line after each PRINT.
            Some((_, full))
                if is_whole && full[0].len() != 15 && full.iter().all(|row| *row == full[0]) =>
            {
                self.profile.margin = full[0].len() as u32;
                self.latitude.margin = Span::exactly(self.profile.margin);
            }
            _ => self.unknown.push("margin"),
        }
        Ok(())
    }

    fn zones(&mut self) -> io::Result<()> {
        let output = self.output(&format!("PRINT {}\n", "\"X\",".repeat(15)).repeat(10))?;
        let first: Vec<usize> = output
            .lines()
            .next()
            .unwrap_or_default()
            .match_indices('X')
            .map(|(at, _)| at)
            .collect();
        let width = first.get(1).copied();
        let is_even = first.iter().zip(0..).all(|(at, zone)| *at == zone * width.unwrap_or(0));
        // Zones stay where they are when the items are wider; a fixed gap does not.
        let wider =
            self.output("PRINT \"XX\",\"X\"")?.lines().next().and_then(|row| row.rfind('X'));
        if output.matches('X').count() != 150 || !is_even || (width > Some(2) && wider != width) {
            self.unknown.extend(["zone_width", "zones"]);
            return Ok(());
        }
        if let Some(width) = width {
            self.profile.zone_width = width as u32;
            self.latitude.zone_width = Span::exactly(width as u32);
        }
        self.profile.zones = first.len().max(1) as u32;
        match first.len() {
            15 | 150 => self.unknown.push("zones"),
            _ => self.latitude.zones = Span::exactly(self.profile.zones),
        }
        Ok(())
    }

    /// An integer of up to d digits has no exrad, and a fraction has no more than d digits.
    fn significance_width(&mut self) -> io::Result<()> {
        let powers: String = (0..38).map(|power| format!("PRINT 2E{power}\n")).collect();
        let plain =
            self.output(&powers)?.split_whitespace().position(|word| word.contains(['E', 'e']));
        let output = self.output("PRINT 1/3\nPRINT 1.5\nPRINT 1.23456E-9")?;
        let words: Vec<&str> = output.split_whitespace().collect();
        let shown = words
            .first()
            .map(|third| third.trim_start_matches('0').bytes().filter(u8::is_ascii_digit).count());
        match plain
            .filter(|d| *d > 0 && shown.is_some_and(|shown| shown <= *d && shown >= (*d).min(6)))
        {
            Some(d) => {
                self.profile.significance_width = d as u8;
                self.latitude.digits = Span::exactly(d as u32);
            }
            None => self.unknown.push("significance_width"),
        }
        self.profile.trailing_zeros = words.get(1).is_some_and(|word| word.ends_with('0'));
        let padded = words.get(2).and_then(|word| word.split_once("E-0"));
        self.profile.exrad_zeros = padded.is_some();
        self.profile.exrad_width = padded.map_or(2, |(_, rest)| rest.len().clamp(1, 8) as u8 + 1);
        Ok(())
    }

    /// Malcolm's method (1972): the gap between large neighbours is the radix.
    fn precision(&mut self) -> io::Result<()> {
        let output = self.output(
            "LET A=1
             FOR K=1 TO 120
             LET A=A+A
             LET B=A+1
             IF B-A<>1 THEN 7
             NEXT K
             FOR J=1 TO 16
             LET B=A+J
             IF B<>A THEN 11
             NEXT J
             LET R=B-A
             LET A=1
             FOR T=1 TO 120
             LET A=A*R
             LET B=A+1
             IF B-A<>1 THEN 18
             NEXT T
             PRINT R
             PRINT T",
        )?;
        match numbers(&output).collect::<Vec<_>>()[..] {
            [10.0, digits @ 1.0..100.0] => {
                (self.profile.numbers, self.profile.precision) =
                    (Numbers::Decimal, Some(digits.min(15.0) as u8))
            }
            [2.0, 24.0] => self.profile.numbers = Numbers::Binary32,
            [2.0, 53.0] => {}
            _ => self.unknown.push("numbers"),
        }
        Ok(())
    }

    /// How many times a number can be multiplied by this factor and stay true.
    fn decades(&self, start: &str, factor: &str) -> io::Result<Option<i32>> {
        let statements = format!(
            "LET A={start}
             FOR K=1 TO 330
             LET B=A*{factor}
             IF B/A<{factor}*.9 THEN 9
             IF B/A>{factor}*1.1 THEN 9
             PRINT K
             LET A=B
             NEXT K"
        );
        let counted = numbers(&self.output(&statements)?)
            .zip(1..)
            .take_while(|(seen, k)| *seen == f64::from(*k))
            .count();
        Ok(Some(counted as i32).filter(|count| *count >= 9))
    }

    fn range(&mut self) -> io::Result<()> {
        let (up, down) = (self.decades(".999", "10")?, self.decades("1.001", ".1")?);
        let (model_least, model_most) = self.profile.range();
        let is_ieee =
            self.profile.numbers != Numbers::Decimal && !self.unknown.contains(&"numbers");
        let ten_to = |power: i32| format!("1e{power}").parse().unwrap_or(1.0_f64);
        match up.filter(|up| *up < 308 || (*up == 308 && is_ieee)) {
            Some(up) => {
                let span = Span::new(ten_to(up) * 0.998, ten_to(up + 1).min(f64::MAX));
                let printed = numbers(&self.output("LET A=0\nPRINT 1/A")?)
                    .last()
                    .filter(|it| (span.least..span.most).contains(it));
                let is_models = is_ieee
                    && (span.least..=span.most).contains(&model_most)
                    && printed.is_none_or(|it| it > model_most * 0.999);
                self.profile.machine_infinity = (!is_models).then(|| printed.unwrap_or(ten_to(up)));
                self.latitude.infinity = span;
            }
            None => self.unknown.push("machine_infinity"),
        }
        match down.filter(|down| *down < 308 || (*down < 330 && is_ieee)) {
            Some(down) => {
                // The last decades above a binary machine's infinitesimal are too coarse to count.
                let span =
                    Span::new(ten_to(-down - 4).max(f64::from_bits(1)), ten_to(-down) * 1.002);
                let is_models = is_ieee && (span.least..=span.most).contains(&model_least);
                self.profile.machine_infinitesimal = (!is_models).then(|| ten_to(-down));
                self.latitude.infinitesimal = span;
            }
            None => self.unknown.push("machine_infinitesimal"),
        }
        if up.max(down) >= Some(100) {
            self.profile.exrad_width = self.profile.exrad_width.max(3);
        }
        if self.profile.validate().is_err() {
            // No model of ours has both this precision and this range; the range matters more.
            (self.profile.numbers, self.profile.precision) = (Numbers::Binary64, None);
            self.unknown.push("numbers");
        }
        Ok(())
    }

    fn prompt(&mut self) -> io::Result<()> {
        let output = self.observe("PRINT \"(\"\nINPUT A\nPRINT \")\"", &["737"])?.output;
        let between = output
            .split_once("(\n")
            .and_then(|(_, rest)| rest.rsplit_once(')'))
            .map(|(between, _)| between);
        let prompt = between
            .map(|between| between.split("737").next().unwrap_or(between).trim_end_matches('\n'));
        self.latitude.prompt = prompt.filter(|prompt| !prompt.contains('\n')).map(str::to_owned);
        self.profile.echo_input = between.is_some_and(|between| between.contains("737"));
        match &self.latitude.prompt {
            Some(prompt) => self.profile.prompt.clone_from(prompt),
            None => self.unknown.push("prompt"),
        }
        Ok(())
    }

    /// By LET as far as a line allows, and beyond that by INPUT.
    fn longest_string(&mut self) -> io::Result<()> {
        const BY_LET: u32 = 60;
        const BY_INPUT: u32 = 4000;
        let keeps = |length: u32| -> io::Result<bool> {
            let string = "Q".repeat(length as usize);
            let set = if length <= BY_LET {
                format!("LET A$=\"{string}\"")
            } else {
                "INPUT A$".to_owned()
            };
            let output =
                self.observe(&format!("{set}\nPRINT \"(\";A$;\")\""), &[&string, "B"])?.output;
            Ok(output.replace('\n', "").contains(&format!("({string})")))
        };
        let (mut kept, mut lost) =
            if keeps(BY_LET)? { (BY_LET, BY_INPUT + 1) } else { (0, BY_LET) };
        while kept + 1 < lost {
            let middle = kept.midpoint(lost);
            *(if keeps(middle)? { &mut kept } else { &mut lost }) = middle;
        }
        if kept > 0 {
            self.profile.max_string = kept;
            self.latitude.max_string.least = kept;
        }
        match kept {
            0 | BY_LET | BY_INPUT => self.unknown.push("max_string"),
            _ => self.latitude.max_string.most = kept,
        }
        Ok(())
    }

    /// The choices that the judge does not depend on.
    fn habits(&mut self) -> io::Result<()> {
        if !numbers(&self.output("PRINT Z+7")?).eq([7.0]) {
            self.profile.initial_values = InitialValues::Undefined;
        }
        let underflow = self.observe("LET A=EXP(-99999)", &[])?;
        self.profile.report_underflow =
            underflow.has_message() || !underflow.output.trim().is_empty();
        let rnd =
            if self.latitude.dialect().has(Requirement::RndRepeatable) { "RND" } else { "RND(0)" };
        let sign =
            |statements: String| self.output(&statements).map(|output| numbers(&output).next());
        if sign(format!("PRINT SGN({rnd}-{rnd})"))?
            != sign(format!("LET A={rnd}\nPRINT SGN(A-{rnd})"))?
        {
            self.profile.evaluation_order = EvaluationOrder::RightToLeft;
        }
        Ok(())
    }
}
