//! The built-in properties, on the definition.

use vdl_basic::conformance::{Property, PropertyCheck, Standing, UNSHOWABLE};
use vdl_basic::{Dialect, Profile, Requirement};

fn of(dialect: Dialect) -> impl Iterator<Item = &'static Property> {
    Property::built_in().iter().filter(move |it| it.is_for(dialect))
}

fn assert_all_hold(dialect: Dialect, check: &PropertyCheck<'_>) {
    let tested = of(dialect).map(|it| check.check(it).unwrap());
    let wrong =
        Vec::from_iter(tested.filter(|it| it.result != Standing::Holds || it.unloadable > 0));
    assert!(wrong.is_empty(), "{dialect}: {wrong:#?}");
}

#[test]
fn each_holds_in_every_allowed_run_and_reaches_its_rules() {
    for dialect in Dialect::ALL {
        assert_all_hold(*dialect, &PropertyCheck::new(*dialect).with_seed(55));
    }
}

#[test]
fn each_holds_under_every_built_in_profile() {
    for (name, dialect) in
        Profile::BUILT_IN.iter().flat_map(|(it, _)| Dialect::ALL.iter().map(move |d| (it, *d)))
    {
        let check = PropertyCheck::new(dialect).with_count(20);
        assert_all_hold(dialect, &check.with_profile(Profile::built_in(name).unwrap()));
    }
}

#[test]
fn every_rule_that_a_run_can_show_has_one_in_each_dialect() {
    for dialect in Dialect::ALL {
        let lacks_one = |rule: &&Requirement| {
            rule.applies_to(*dialect)
                && UNSHOWABLE.iter().all(|(excused, _)| excused != *rule)
                && of(*dialect).all(|it| !it.tests().contains(rule))
        };
        assert_eq!(Requirement::ALL.iter().find(lacks_one), None, "{dialect}");
    }
}

#[test]
fn each_has_a_name_of_its_own_and_some_dialect() {
    let all = Property::built_in();
    assert_eq!(
        std::collections::BTreeSet::from_iter(all.iter().map(Property::name)).len(),
        all.len()
    );
    let unused = all.iter().find(|it| Dialect::ALL.iter().all(|dialect| !it.is_for(*dialect)));
    assert_eq!(unused.map(Property::name), None);
}
