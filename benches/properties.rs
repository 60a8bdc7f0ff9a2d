//! The built-in properties, in this process and on one core.

use vdl_basic::Dialect;
use vdl_basic::conformance::{Property, PropertyCheck, Standing};

use super::clock::seconds;

pub fn built_in() {
    let check = PropertyCheck::new(Dialect::Ecma55);
    let all = Vec::from_iter(Property::built_in().iter().filter(|it| it.is_for(Dialect::Ecma55)));
    let time = seconds(|| {
        assert!(all.iter().all(|it| check.check(it).unwrap().result == Standing::Holds));
    });
    println!("{} built-in properties: {time:.1} s", all.len());
}
