//! Turning doubts into pairs of real runs.
//!
//! Two runs that have parted say little of what comes later. So each later doubt is tried with a
//! profile that holds only in the lines that matter to it.

use std::collections::{BTreeMap, BTreeSet};

use super::difference::{Difference, differences};
use super::parting::parting;
use super::profiles::{ARITHMETICS, generous, settings_for, turns_on_arithmetic};
use super::result::Hazard;
use super::slice::lines_behind;
use super::trial::{Given, Shown, Trial, agree};
use super::words;
use crate::conformance::judge::{Agreed, Choice, Site};
use crate::standard::{Numbers, Profile};

pub(super) struct Witnesses<'a> {
    given: Given<'a>,
    agreed: &'a Agreed,
    progress: &'a dyn Fn(&str),
}

type Hazards = BTreeMap<Site, Hazard>;

impl<'a> Witnesses<'a> {
    pub fn new(given: Given<'a>, agreed: &'a Agreed, progress: &'a dyn Fn(&str)) -> Self {
        Self { given, agreed, progress }
    }

    fn doubts(&self, choice: Choice) -> bool {
        self.agreed.doubts.iter().any(|it| it.choice == choice)
    }

    pub fn find(&self) -> Hazards {
        let mut hazards = Hazards::new();
        let profile =
            if self.doubts(Choice::StringLength) { generous() } else { Profile::default() };
        let Some(usual) = self.agreed.doubts.first().and_then(|_| self.run(profile)) else {
            return hazards;
        };
        for site in &self.agreed.doubts {
            for settings in settings_for(site.choice, self.given.program.dialect()) {
                if !hazards.contains_key(site) {
                    self.try_setting(*site, &settings, &usual, &mut hazards);
                }
            }
        }
        // The arithmetics get one range, so that what they differ in is their rounding.
        let range = settings_for(Choice::Range, self.given.program.dialect())[..2].join(",");
        let usual = match self.doubts(Choice::Range) {
            true => self.run_with(&usual, &range, &BTreeSet::new()),
            false => Some(usual),
        };
        usual.into_iter().for_each(|usual| self.try_arithmetics(usual, &mut hazards));
        hazards
    }

    /// A run like another but for these settings, which hold in these lines or else in all.
    fn run_with(&self, like: &Trial, settings: &str, lines: &BTreeSet<u32>) -> Option<Trial> {
        let mut profile = like.profile.with_settings(settings).ok()?;
        profile.same_rnd = self.given.draws && profile.numbers != Numbers::Binary64;
        profile.only_in_lines = lines.iter().copied().collect();
        self.run(profile)
    }

    fn run(&self, profile: Profile) -> Option<Trial> {
        (self.progress)(&format!("running it with {}", profile.to_settings()));
        let (start, script) = (self.given.start(&profile)?, self.given.script());
        self.given.run_on(start, script, |site| self.agreed.met.contains_key(site))
    }

    fn differences<'t>(&self, runs: [&'t Trial; 2]) -> Vec<Difference<'t>> {
        let mut pairs = runs[0].shown.iter().zip(&runs[1].shown);
        if pairs.all(|(one, other)| agree(&one.what, &other.what, true)) {
            return Vec::new();
        }
        differences(runs, parting(self.given, runs, |site| self.agreed.doubts.contains(site)))
    }

    fn add(&self, difference: &Difference<'_>, runs: [&Trial; 2], hazards: &mut Hazards) {
        let Given { program, replies, seed, .. } = self.given;
        hazards
            .entry(difference.site)
            .or_insert_with(|| words::hazard(difference, runs, program, replies, seed));
    }

    /// If a setting that holds in one line changes the run, that line is the cause.
    fn try_setting(&self, site: Site, settings: &str, usual: &Trial, hazards: &mut Hazards) {
        let first = |other: &'_ Trial| {
            let mut pairs = usual.shown.iter().zip(&other.shown);
            let is_turned = site.choice != Choice::Range;
            pairs.position(|(ours, theirs)| !agree(&ours.what, &theirs.what, is_turned))
        };
        let Some(narrow) = self.run_with(usual, settings, &site.line.into_iter().collect()) else {
            return;
        };
        let Some(place) = first(&narrow) else { return };
        // The same setting in every line is the simpler to replay, if it shows the same.
        let wide = site.line.and_then(|_| self.run_with(usual, settings, &BTreeSet::new()));
        let is_alike =
            |it: &Trial| first(it) == Some(place) && it.shown[place] == narrow.shown[place];
        let other = wide.as_ref().filter(|it| is_alike(it)).unwrap_or(&narrow);
        let shown = [&usual.shown[place], &other.shown[place]];
        // A limit of UMass holds in every line, so it may have been passed in an earlier one.
        let is_limit =
            matches!(site.choice, Choice::ConstantLength | Choice::LoopDepth | Choice::GosubDepth);
        let site = Site { line: site.line.filter(|_| !is_limit).or(Some(shown[1].line)), ..site };
        let parting = parting(self.given, [usual, &narrow], |_| false).filter(|it| it.site == site);
        self.add(&Difference { site, parting, shown }, [usual, other], hazards);
    }

    fn try_arithmetics(&self, usual: Trial, hazards: &mut Hazards) {
        let open = |hazards: &Hazards| -> Vec<Site> {
            let is_open = |it: &&Site| turns_on_arithmetic(it.choice) && !hazards.contains_key(it);
            self.agreed.doubts.iter().filter(is_open).copied().collect()
        };
        let mut whole: Vec<Trial> = Vec::new();
        for settings in ARITHMETICS {
            let run = (!open(hazards).is_empty())
                .then(|| self.run_with(&usual, settings, &BTreeSet::new()));
            let Some(run) = run.flatten() else { return };
            // The one before it often rounds the other way.
            for earlier in [&usual].into_iter().chain(whole.last()) {
                for found in self.differences([earlier, &run]) {
                    self.add(&found, [earlier, &run], hazards);
                }
            }
            whole.push(run);
        }
        // Elsewhere a profile that holds in some lines has the default range, and so must this run.
        let profile = Profile {
            machine_infinity: None,
            machine_infinitesimal: None,
            ..usual.profile.clone()
        };
        let Some(plain) = self.run(profile) else { return };
        for site in open(hazards) {
            let Some(line) = site.line else { continue };
            let lines = lines_behind(line, &self.given.program.0);
            let tried = ARITHMETICS.iter().zip(&whole);
            let hopeful = tried.filter(|(_, run)| may_differ_at(site, [&usual, run]));
            for run in hopeful.filter_map(|(settings, _)| self.run_with(&plain, settings, &lines)) {
                // Any other difference may come of mixing two arithmetics.
                if let Some(found) =
                    self.differences([&plain, &run]).iter().find(|it| it.site == site)
                {
                    self.add(found, [&plain, &run], hazards);
                    break;
                }
            }
        }
    }
}

/// Whether two whole runs leave it open that their arithmetics differ at a site.
fn may_differ_at(site: Site, runs: [&Trial; 2]) -> bool {
    let [ours, theirs] = runs.map(|run| -> Vec<&Shown> {
        run.shown.iter().filter(|it| Some(it.line) == site.line).map(|it| &it.what).collect()
    });
    runs[0].ways.get(&site) != runs[1].ways.get(&site)
        || ours.len() != theirs.len()
        || ours.iter().zip(theirs).any(|(one, other)| !agree(one, other, false))
}
