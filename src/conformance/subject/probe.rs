//! Working out an implementation's profile from the outside.
//!
//! Each probe is a small program that leans on as little of the language as it can. One that
//! fails, is cut short or makes no sense leaves its feature unknown, and the judge then allows any value for it.

use std::io;

use super::parallel;
use super::steadiness::Steadiness;
use super::{Implementation, Trimmed};
use crate::analyser::Language;
use crate::conformance::judge::{Latitude, Observation, Sample};
use crate::standard::{
    Dialect, EvaluationOrder, InitialValues, Numbers, Profile, ProfileKey, Requirement, Shortfall,
    Unknown,
};

/// What probing found.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Probed {
    /// The nearest profile. Its own `unknown` has what is known of each value that is not exact.
    pub profile: Profile,
    /// The keys that could not be worked out, or only on one side.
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
    let steadiness = Steadiness::default();
    probe_by(
        &|sample| steadiness.agree(implementation, sample, |seen| seen.output.clone()),
        language.into(),
        1,
    )
}

/// The same, where the runs that fail by chance are to go into the report.
pub(crate) fn probe_trimmed(
    implementation: &Trimmed<'_>,
    language: Language,
    jobs: usize,
) -> io::Result<Probed> {
    probe_by(&|sample| implementation.run_until_agreed(sample), language, jobs)
}

/// What comes of a program.
type Run<'a> = &'a (dyn Fn(&Sample) -> io::Result<Observation> + Sync);

fn probe_by(run: Run<'_>, language: Language, jobs: usize) -> io::Result<Probed> {
    let dialect = language.dialect;
    let mut probers = [(); 2].map(|()| Prober { run, profile: Profile::default(), dialect });
    let parts = probers.iter_mut().zip([Prober::numbers, Prober::text]);
    parallel::each(parts, jobs, |(prober, part)| part(prober)).1.map_or(Ok(()), Err)?;
    let [of_numbers, of_text] = probers.map(|prober| prober.profile);
    let Profile { margin, zone_width, zones, prompt, echo_input, max_string, .. } = of_text;
    let mut profile =
        Profile { margin, zone_width, zones, prompt, echo_input, max_string, ..of_numbers };
    profile.unknown.extend(of_text.unknown);

    let is_open = |bounds: &Unknown| bounds.at_least.zip(bounds.at_most).is_none();
    Ok(Probed {
        unknown: profile
            .unknown
            .iter()
            .filter(|(_, it)| is_open(it))
            .map(|(key, _)| key.name())
            .collect(),
        latitude: Latitude::of(language, &profile),
        shortfalls: profile.shortfalls(dialect),
        profile,
    })
}

struct Prober<'a> {
    run: Run<'a>,
    profile: Profile,
    dialect: Dialect,
}

/// A run of decades, away from 1, that a number may or may not be able to go through.
struct Decades {
    start: &'static str,
    factor: &'static str,
    exrad_sign: &'static str,
}

const UPWARDS: Decades = Decades { start: ".999", factor: "10", exrad_sign: "+" };
const DOWNWARDS: Decades = Decades { start: "1.001", factor: ".1", exrad_sign: "-" };

/// The numbers among the words of a text.
fn numbers(text: &str) -> impl Iterator<Item = f64> {
    text.split_whitespace()
        .filter_map(|word| word.parse().ok().filter(|number: &f64| number.is_finite()))
}

impl Prober<'_> {
    /// The probes of arithmetic. None of them depends on those of text, or the other way round.
    fn numbers(&mut self) -> io::Result<()> {
        self.significance_width()?;
        self.precision()?;
        self.range()?;
        self.habits()
    }

    fn text(&mut self) -> io::Result<()> {
        self.margin()?;
        self.zones()?;
        if self.dialect.has(Requirement::InputForm) {
            self.prompt()?;
            self.longest_string()?;
        }
        Ok(())
    }

    /// Runs statements that are given one on each line, and are numbered 1, 2 and so on.
    fn observe(&self, statements: &str, replies: &[&str]) -> io::Result<Observation> {
        let lines = statements
            .lines()
            .chain(["END"])
            .zip(1..)
            .map(|(statement, n)| format!("{n} {}\n", statement.trim()));
        (self.run)(&Sample::new(lines.collect::<String>(), replies))
    }

    /// What the statements print; nothing, if their run goes wrong.
    fn output(&self, statements: &str) -> io::Result<String> {
        self.output_on(statements, &[])
    }

    fn output_on(&self, statements: &str, replies: &[&str]) -> io::Result<String> {
        let seen = self.observe(statements, replies)?;
        Ok(if seen.is_cut_short() { String::new() } else { seen.output })
    }

    fn leave_unknown(&mut self, key: ProfileKey) {
        self.profile.unknown.insert(key, Unknown::default());
    }

    fn leave_at_least(&mut self, key: ProfileKey, least: u32) {
        self.profile.unknown.insert(key, Unknown::between(f64::from(least), None));
    }

    fn margin(&mut self) -> io::Result<()> {
        const ITEMS: usize = 1500;
        let output = self.output(&format!("PRINT {}\n", "\"X\";".repeat(15)).repeat(ITEMS / 15))?;
        let rows: Vec<&str> =
            output.lines().map(str::trim_end).filter(|row| !row.is_empty()).collect();
        let is_whole = rows.concat() == "X".repeat(ITEMS);
        match rows.split_last() {
            Some((_, [])) if is_whole && !self.breaks_long_items()? => {
                self.profile.margin = 100_000;
                self.leave_at_least(ProfileKey::Margin, ITEMS as u32);
            }
            // Lines of 15 are what an implementation gives that ends the line after each PRINT.
            Some((_, full))
                if is_whole
                    && !full.is_empty()
                    && full[0].len() != 15
                    && full.iter().all(|row| *row == full[0]) =>
            {
                self.profile.margin = full[0].len() as u32;
            }
            _ => self.leave_unknown(ProfileKey::Margin),
        }
        Ok(())
    }

    /// One that breaks its lines only before a long item has a margin all the same.
    fn breaks_long_items(&mut self) -> io::Result<bool> {
        let output = self.output(&"PRINT \"XXXXXXXXXXXXX\";\n".repeat(100))?;
        Ok(output.trim().lines().count() > 1)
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
            self.leave_unknown(ProfileKey::ZoneWidth);
            self.leave_unknown(ProfileKey::Zones);
            return Ok(());
        }
        match width.filter(|width| *width <= 100_000) {
            Some(width) => self.profile.zone_width = width as u32,
            None => self.leave_unknown(ProfileKey::ZoneWidth),
        }
        self.profile.zones = first.len().max(1) as u32;
        if matches!(first.len(), 0 | 15 | 150) {
            self.leave_unknown(ProfileKey::Zones);
        }
        Ok(())
    }

    /// An integer of up to d digits has no exrad, and a fraction has no more than d digits.
    fn significance_width(&mut self) -> io::Result<()> {
        let powers: String = (0..38).map(|power| format!("PRINT 2E{power}\n")).collect();
        let powers = self.output(&powers)?;
        let are_right = |count: &usize| {
            let mut values = numbers(&powers).zip(0..).take(count + 1);
            values.all(|(value, power)| {
                (value / 2.0 / libm::exp10(f64::from(power)) - 1.0).abs() < 1e-3
            })
        };
        let plain = powers
            .split_whitespace()
            .position(|word| word.contains(['E', 'e']) && word.parse::<f64>().is_ok());
        let plain = plain.filter(are_right).filter(|d| *d < 38);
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
            }
            None => self.leave_unknown(ProfileKey::SignificanceWidth),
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
            _ => self.leave_unknown(ProfileKey::Numbers),
        }
        Ok(())
    }

    /// How many decades a number surely gets through, and whether it surely gets no further.
    fn decades(
        &self,
        Decades { start, factor, exrad_sign }: &Decades,
    ) -> io::Result<Option<(i32, bool)>> {
        let step = |otherwise: u32| {
            format!(
                "LET B=A*{factor}
                 IF B/A<{factor}*.9 THEN {otherwise}
                 IF B/A>{factor}*1.1 THEN {otherwise}"
            )
        };
        let counting =
            format!("LET A={start}\nFOR K=1 TO 330\n{}\nPRINT K\nLET A=B\nNEXT K", step(9));
        let output = self.output(&counting)?;
        let counted = numbers(&output).zip(1..).take_while(|(seen, k)| *seen == f64::from(*k));
        let Some(count) = Some(counted.count() as i32).filter(|count| *count >= 9) else {
            return Ok(None);
        };
        // The count may have been cut short by something else, so its end is tried on its own.
        let gets_past = |decade: i32| {
            let single = format!("LET A={start}E{exrad_sign}{decade}\n{}\nPRINT 737", step(6));
            let seen = self.observe(&single, &[])?;
            Ok::<_, io::Error>(
                (!seen.is_cut_short()).then(|| numbers(&seen.output).any(|it| it == 737.0)),
            )
        };
        let is_end =
            count < 330 && gets_past(count - 1)? == Some(true) && gets_past(count)? == Some(false);
        Ok(Some((count, is_end)))
    }

    /// Whether a range that ends in the same decade as that of the doubles ends no later than it.
    fn ends_with_the_doubles(&self) -> io::Result<bool> {
        let gets_to = |factor: &str| {
            let statements = format!(
                "LET A=.999E+308\nLET B=A*{factor}\nIF B/A<{factor}*.995 THEN 6\nIF B/A>{factor}*1.005 THEN 6\nPRINT 737"
            );
            let seen = self.observe(&statements, &[])?;
            io::Result::Ok(
                (!seen.is_cut_short()).then(|| numbers(&seen.output).any(|it| it == 737.0)),
            )
        };
        Ok(gets_to("1.7")? == Some(true) && gets_to("1.82")? == Some(false))
    }

    fn range(&mut self) -> io::Result<()> {
        let (up, down) = (self.decades(&UPWARDS)?, self.decades(&DOWNWARDS)?);
        let (model_least, model_most) = self.profile.range();
        let is_ieee = self.profile.numbers != Numbers::Decimal
            && !self.profile.unknown.contains_key(&ProfileKey::Numbers);
        let scaled = |digits: &str, power: i32| {
            format!("{digits}e{power}")
                .parse()
                .unwrap_or(1.0_f64)
                .clamp(f64::from_bits(1), f64::MAX)
        };
        let (mut infinity, mut infinitesimal) = (Unknown::default(), Unknown::default());
        if let Some((up, is_end)) = up {
            let (least, most) = (scaled(".998", up.min(308)), scaled(".9991", up + 1));
            let is_end =
                is_end && (up < 308 || (up == 308 && (is_ieee || self.ends_with_the_doubles()?)));
            infinity = Unknown::between(least, is_end.then_some(most));
            let printed = numbers(&self.output("LET A=0\nPRINT 1/A")?)
                .last()
                .filter(|it| (least..most).contains(it));
            let is_models = (is_ieee || up == 308 && self.profile.numbers == Numbers::Binary64)
                && (least..=most).contains(&model_most)
                && printed.is_none_or(|it| it > model_most * 0.999);
            self.profile.machine_infinity =
                (is_end && !is_models).then(|| printed.unwrap_or(scaled("1", up)));
        }
        if let Some((down, is_end)) = down {
            let (least, most) = (scaled("1.0005", -down - 1), scaled("1.002", -down.min(323)));
            let is_end = is_end && (down < 308 || is_ieee);
            infinitesimal = Unknown::between(is_end.then_some(least), most);
            // The last decades above a binary machine's infinitesimal are too coarse to count.
            let is_models = is_ieee && (least / 1000.0..=most).contains(&model_least);
            self.profile.machine_infinitesimal = (is_end && !is_models).then(|| scaled("1", -down));
        }
        self.profile.unknown.insert(ProfileKey::MachineInfinity, infinity);
        self.profile.unknown.insert(ProfileKey::MachineInfinitesimal, infinitesimal);
        if up.max(down).is_some_and(|(count, _)| count >= 100) {
            self.profile.exrad_width = self.profile.exrad_width.max(3);
        }
        if self.profile.validate().is_err() {
            // No model of ours has both this precision and this range; the range matters more.
            (self.profile.numbers, self.profile.precision) = (Numbers::Binary64, None);
            self.leave_unknown(ProfileKey::Numbers);
        }
        Ok(())
    }

    /// A prompt may name its variable or its line, so it is known only if two agree.
    fn prompt(&mut self) -> io::Result<()> {
        let statements = "PRINT \"(\"\nINPUT A\nPRINT \")\";A\nPRINT \"(\"\nINPUT B\nPRINT \")\";B";
        let output = self.output_on(statements, &["737", "737"])?;
        let asked = output
            .split("(\n")
            .skip(1)
            .map(|part| part.rsplit_once(')').filter(|(_, after)| after.contains("737")));
        match asked.collect::<Vec<_>>()[..] {
            [Some((one, _)), Some((other, _))]
                if one == other && !one.trim_end().contains('\n') =>
            {
                self.profile.echo_input = one.contains("737");
                let before_echo = one.split("737").next().unwrap_or(one).trim_end_matches('\n');
                self.profile.prompt = self.before_reply(before_echo)?;
            }
            _ => self.leave_unknown(ProfileKey::Prompt),
        }
        Ok(())
    }

    /// The part of this text that INPUT writes even when it gets no reply. A prompt comes before
    /// the reply, so words that come after it are something else.
    fn before_reply(&self, text: &str) -> io::Result<String> {
        if !text.contains(char::is_alphabetic) {
            return Ok(text.to_owned());
        }
        let output = self.observe("PRINT \"(\"\nINPUT A", &[])?.output;
        let Some((_, unanswered)) = output.split_once("(\n") else { return Ok(text.to_owned()) };
        let shared = text.chars().zip(unanswered.chars()).take_while(|(one, other)| one == other);
        Ok(shared.map(|(each, _)| each).collect())
    }

    /// By LET as far as a line allows, and beyond that by INPUT.
    fn longest_string(&mut self) -> io::Result<()> {
        const BY_LET: u32 = 60;
        const BY_INPUT: u32 = 4000;
        let mut is_cut_short = false;
        let mut keeps = |length: u32| -> io::Result<bool> {
            let string = "Q".repeat(length as usize);
            let set = if length <= BY_LET {
                format!("LET A$=\"{string}\"")
            } else {
                "INPUT A$".to_owned()
            };
            let seen = self.observe(&format!("{set}\nPRINT \"(\";A$;\")\""), &[&string, "B"])?;
            is_cut_short |= seen.is_cut_short();
            Ok(seen.output.replace('\n', "").contains(&format!("({string})")))
        };
        let (mut kept, mut lost) =
            if keeps(BY_LET)? { (BY_LET, BY_INPUT + 1) } else { (0, BY_LET) };
        while kept + 1 < lost {
            // Most keep about what one byte can count, or else all that they are given.
            let usual =
                [255, 254, 256, BY_INPUT].into_iter().find(|it| (kept + 1..lost).contains(it));
            let middle = usual.unwrap_or(kept.midpoint(lost));
            *(if keeps(middle)? { &mut kept } else { &mut lost }) = middle;
        }
        if kept == 0 {
            self.leave_unknown(ProfileKey::MaxString);
            return Ok(());
        }
        self.profile.max_string = kept;
        if is_cut_short || [BY_LET, BY_INPUT].contains(&kept) {
            self.leave_at_least(ProfileKey::MaxString, kept);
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
        let rnd = if self.dialect.has(Requirement::RndRepeatable) { "RND" } else { "RND(0)" };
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
