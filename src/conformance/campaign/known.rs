//! The faults that a campaign has found, so that it can go round them and know them again.

use super::Judged;
use crate::conformance::causes::{Fault, SignatureId, Signatures};
use crate::conformance::judge::{Basis, Judgement, Symptom};
use crate::conformance::programs::{Ingredients, Rung};

/// What a program that has the fault looks like.
#[derive(Clone, Copy)]
enum Mark {
    Needs(&'static Rung),
    Has(SignatureId),
}

#[derive(Clone)]
struct KnownFault {
    mark: Mark,
    /// How the program that it was found in failed.
    failure: Judgement,
    /// The witness, with the verdict under the rule that was named.
    judged: Judged,
}

impl KnownFault {
    /// Whether only the layout is wrong. The judge sees past that, so it need not be avoided.
    fn is_blemish(&self) -> bool {
        self.failure.symptom == Symptom::Layout
    }

    fn is_in(&self, program: &Ingredients, signatures: &Signatures) -> bool {
        match self.mark {
            Mark::Needs(rung) => rung.is_needed_by(program.rules),
            Mark::Has(id) => signatures.is_in(id, program),
        }
    }

    /// Whether a failure points at this fault's own rule, in the same way.
    fn looks_like(&self, failure: &Judgement) -> bool {
        let look = |it: &Judgement| (it.verdict, it.symptom, it.requirement);
        let evidence = self.judged.judgement.evidence.as_deref();
        let is_direct = evidence.is_some_and(|it| it.basis == Basis::Direct);
        (is_direct && look(failure) == look(&self.failure))
            || (!failure.symptom.is_ambiguous() && look(failure) == look(&self.judged.judgement))
    }
}

/// What the implementation said when it failed, without the numbers.
fn wording(failure: &Judgement) -> Option<String> {
    let (_, said) = failure.seen.as_deref()?.split_once("the message ")?;
    Some(said.replace(|each: char| each.is_ascii_digit(), ""))
}

/// Which of the known faults a program is to keep clear of.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Avoid {
    All,
    /// A signature may be too wide, and only a program that has it and passes can show that.
    BrokenRungs,
}

#[derive(Clone, Default)]
pub(super) struct KnownFaults(Vec<KnownFault>);

impl KnownFaults {
    pub fn add_rung(&mut self, fault: &Fault, judged: Judged) {
        let failure = fault.evidence.judgement.clone();
        self.0.push(KnownFault { mark: Mark::Needs(fault.rung), failure, judged });
    }

    pub fn add(&mut self, signature: SignatureId, failure: Judgement, judged: Judged) {
        self.0.push(KnownFault { mark: Mark::Has(signature), failure, judged });
    }

    fn avoided(&self, avoid: Avoid) -> impl Iterator<Item = &KnownFault> {
        let counts =
            move |it: &&KnownFault| avoid == Avoid::All || matches!(it.mark, Mark::Needs(_));
        self.0.iter().filter(|it| !it.is_blemish()).filter(counts)
    }

    pub fn has_any(&self, avoid: Avoid) -> bool {
        self.avoided(avoid).next().is_some()
    }

    pub fn is_any_in(&self, program: &Ingredients, avoid: Avoid, signatures: &Signatures) -> bool {
        self.avoided(avoid).any(|fault| fault.is_in(program, signatures))
    }

    /// The witness of a known fault that accounts for this failure.
    pub fn recognise(
        &self,
        failure: &Judgement,
        program: &Ingredients,
        signatures: &Signatures,
    ) -> Option<&Judged> {
        let can_cause = |fault: &&KnownFault| match failure.symptom {
            Symptom::Plain => false,
            symptom => fault.is_blemish() == (symptom == Symptom::Layout),
        };
        let same = self.0.iter().find(|fault| fault.looks_like(failure));
        let fault = same
            .or_else(|| self.0.iter().filter(can_cause).find(|it| it.is_in(program, signatures)));
        fault.or_else(|| self.by_its_message(failure, program)).map(|fault| &fault.judged)
    }

    /// No signature tells a fault that depends on a value, such as a TAB beyond 255. But once two
    /// programs with one message have shrunk to one rule, a third with both is taken for the same.
    fn by_its_message(&self, failure: &Judgement, program: &Ingredients) -> Option<&KnownFault> {
        let said = wording(failure)?;
        let rule = |fault: &KnownFault| fault.judged.judgement.requirement;
        let alike = self.0.iter().filter(|fault| {
            wording(&fault.failure).is_some_and(|it| it == said)
                && rule(fault).is_some_and(|rule| program.rules.contains(rule))
        });
        alike.clone().find(|one| alike.clone().filter(|other| rule(other) == rule(one)).count() > 1)
    }
}
