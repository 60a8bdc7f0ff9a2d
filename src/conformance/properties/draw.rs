//! The values that a property's holes are given: all there are, or else the edges and then some from proptest.

use proptest::collection::vec;
use proptest::prelude::{BoxedStrategy, Strategy, any};
use proptest::prop_oneof;
use proptest::sample::select;
use proptest::strategy::ValueTree;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

use super::file::Property;
use super::hole::{Domain, Value, rounded};
use crate::standard::Dialect;

const TAPE: usize = 48;

fn strategy(domain: &Domain, dialect: Dialect) -> BoxedStrategy<Value> {
    let any_value = match *domain {
        Domain::Numbers { least, most, are_whole } => {
            // Half are spread evenly, and half evenly by their number of digits.
            let (greatest, nearest) =
                (least.abs().max(most.abs()), 0.0_f64.clamp(least, most).abs());
            let smallest =
                nearest.max(if are_whole { 1.0 } else { 1e-6 * greatest.min(1.0) }).min(greatest);
            let number = move |(share, by_size, is_negative, digits): (f64, bool, bool, usize)| {
                let size = smallest * libm::pow(greatest / smallest, share);
                let sized = if is_negative && -size >= least || size > most { -size } else { size };
                let value = if by_size && sized.is_finite() {
                    sized
                } else {
                    least + share * (most - least)
                };
                let value = if are_whole { libm::round(value) } else { rounded(value, digits) };
                Value::Number(value.clamp(least, most) + 0.0)
            };
            (0.0..1.0, any::<bool>(), any::<bool>(), 1..=6_usize).prop_map(number).boxed()
        }
        Domain::Texts { alphabet, lengths } => {
            let (least, most) = Domain::lengths(lengths, dialect);
            let characters = select(Vec::from_iter(alphabet.characters(dialect).chars()));
            vec(characters, least..=most).prop_map(|it| Value::Text(String::from_iter(it))).boxed()
        }
        Domain::Listed(_) | Domain::Name { .. } => {
            (0..domain.places()).prop_map(Value::Place).boxed()
        }
        Domain::Numeral | Domain::Expression | Domain::Statements => {
            return vec(any::<u32>(), TAPE).prop_map(Value::Tape).boxed();
        }
    };
    prop_oneof![1 => select(domain.edges(dialect)), 5 => any_value].boxed()
}

/// Every way to take one value from each list, if there are no more than so many.
fn product(lists: &[Vec<Value>], most: usize) -> Option<Vec<Vec<Value>>> {
    lists.iter().try_fold(vec![Vec::new()], |so_far, list| {
        let longer = so_far.iter().flat_map(|row| {
            list.iter().map(move |it| [&row[..], std::slice::from_ref(it)].concat())
        });
        (so_far.len() * list.len() <= most).then(|| longer.collect())
    })
}

/// The values for one instance after another, and whether they are all that there are. `count` is how
/// many instances are wanted; there may be more, since some will be dropped.
pub(super) fn values(
    property: &Property,
    dialect: Dialect,
    seed: u64,
    count: usize,
) -> (Box<dyn Iterator<Item = Vec<Value>>>, bool) {
    let domains = || property.holes.iter().map(|it| &it.domain);
    let all: Option<Vec<Vec<Value>>> = domains().map(|it| it.all(count)).collect();
    if let Some(all) = all.and_then(|lists| product(&lists, count)) {
        return (Box::new(all.into_iter()), true);
    }
    // If there are too many ways to combine the edges, each still comes once, beside its like.
    let edges: Vec<Vec<Value>> = domains().map(|it| it.edges(dialect)).collect();
    let longest = edges.iter().map(Vec::len).max().unwrap_or(0);
    let side_by_side = |n: usize| edges.iter().map(|it| it[n % it.len()].clone()).collect();
    let first =
        product(&edges, count / 2).unwrap_or_else(|| (0..longest).map(side_by_side).collect());

    // The name is part of the seed, so that a property gets the same instances alone as among others.
    let mut key = [0; 32];
    key[..8].copy_from_slice(&seed.to_le_bytes());
    property
        .name
        .bytes()
        .zip((8..32).cycle())
        .for_each(|(byte, at)| key[at] = key[at].rotate_left(3) ^ byte);
    let config = Config { failure_persistence: None, ..Config::default() };
    let mut runner =
        TestRunner::new_with_rng(config, TestRng::from_seed(RngAlgorithm::ChaCha, &key));
    let strategies: Vec<_> = domains().map(|it| strategy(it, dialect)).collect();
    let drawn = std::iter::from_fn(move || Some(strategies.new_tree(&mut runner).ok()?.current()));
    (Box::new(first.into_iter().chain(drawn)), false)
}
