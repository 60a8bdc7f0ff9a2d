//! Generated programs that first meet an open choice: a recovery, a close comparison, RND or a tie.

use vdl_basic::Dialect;
use vdl_basic::conformance::{Recipe, Sample, generate};

/// What a program prints once its open choice is behind it.
pub const MARK: &str = "AFTER";

/// Statements, parted by ` / `. `@n` is the line n further on, and `#` a small integer. They use
/// Z8, Z9 and the array E, which no generated program does, and some print what the choice decides.
const OPENINGS: &[(&str, &str)] = &[
    ("recovery", "LET Z8=0 / LET Z9=#/Z8"),
    ("recovery", "LET Z8=0 / LET Z9=-#/Z8 / IF Z9<0 THEN @2 / PRINT \"PLUS\""),
    ("recovery", "LET Z9=1E30 / FOR Z8=1 TO 12 / LET Z9=Z9*1E30 / NEXT Z8"),
    ("recovery", "LET Z9=EXP(99999) / PRINT SGN(Z9)"),
    ("recovery", "LET Z9=1E-30*1E-30*1E-30*# / PRINT INT(Z9)"),
    ("recovery", "PRINT \"L\";TAB(0);\"T\""),
    ("comparison", "LET Z9=.1 / IF Z9*3=.3 THEN @2 / PRINT \"NO\""),
    ("comparison", "LET Z9=#/7 / IF Z9*7<# THEN @2 / PRINT \"NO\""),
    ("comparison", "FOR Z8=0 TO 1 STEP .1 / LET Z9=Z8 / NEXT Z8 / PRINT INT(Z9*10+.5)"),
    ("comparison", "LET Z9=SQR(#) / IF Z9^2>=# THEN @2 / PRINT Z9"),
    ("comparison", "FOR Z8=1 TO 0 STEP -.2 / PRINT \"X\"; / NEXT Z8 / PRINT"),
    ("comparison", "LET Z9=INT(#/3*3) / PRINT Z9"),
    ("RND", "IF RND<.5 THEN @2 / PRINT \"TAILS\""),
    ("RND", "LET Z9=RND / PRINT Z9 / IF Z9>.5 THEN @2 / PRINT \"LOW\""),
    ("RND", "LET Z9=0 / FOR Z8=1 TO 30 / IF RND<.5 THEN @2 / LET Z9=Z9+1 / NEXT Z8 / PRINT Z9"),
    ("RND", "ON INT(RND*2.5)+1 GOTO @1,@2,@3 / PRINT \"A\"; / PRINT \"B\"; / PRINT \"C\""),
    ("RND", "LET Z9=RND / IF Z9<.7 THEN @-1 / PRINT Z9"),
    ("RND", "LET Z9=INT(RND*#) / FOR Z8=1 TO Z9 / PRINT Z8; / NEXT Z8 / PRINT"),
    ("tie", "LET E(#)=1 / LET E(#+1)=2 / PRINT E(#+.5)"),
    ("tie", "ON 1.5 GOTO @1,@2 / PRINT \"ONE\""),
    ("tie", "PRINT TAB(#+.5);\"T\""),
    ("tie", "PRINT 123456.5;1/64+#"),
];

pub struct Uncertain {
    pub kind: &'static str,
    pub sample: Sample,
}

/// The opening takes the lines 1 to 9, and the generated program those from 10 up.
pub fn uncertain_program(seed: u64, dialect: Dialect) -> Uncertain {
    let is_minimal = matches!(dialect, Dialect::Ecma55 | Dialect::Iso6373);
    let openings: Vec<_> =
        OPENINGS.iter().filter(|(_, text)| is_minimal || !text.contains("TAB")).collect();
    let (kind, opening) = *openings[seed as usize % openings.len()];
    let opening = opening.replace('#', &(2 + seed / openings.len() as u64 % 7).to_string());
    let opening = if is_minimal { opening } else { opening.replace("RND", "RND(0)") };
    let mark = format!("PRINT \"{MARK}\"");
    let mut program = String::new();
    for (statement, number) in opening.split(" / ").chain([mark.as_str()]).zip(1_i32..) {
        let targets = (-1..4).map(|ahead| (format!("@{ahead}"), (number + ahead).to_string()));
        let statement =
            targets.fold(statement.to_owned(), |text, (at, line)| text.replace(&at, &line));
        program += &format!("{number} {statement}\n");
    }
    let fits_after = |rest: &Sample| {
        let first = rest.program.split(' ').next().and_then(|number| number.parse::<u32>().ok());
        first >= Some(10) && !rest.program.contains("OPTION")
    };
    let rest =
        (0..).map(|k| generate(seed * 1000 + k, &Recipe::new(dialect))).find(fits_after).unwrap();
    Uncertain { kind, sample: Sample::new(program + &rest.program, &rest.replies) }
}
