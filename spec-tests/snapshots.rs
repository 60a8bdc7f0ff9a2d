//! What people read: diagnostics and abstract programs. The snapshots are in `snapshots/`.

#[path = "support/command.rs"]
mod command;
mod support;

use command::Folder;
use support::numbered;
use vdl_basic::conformance::{Case, Outcome};
use vdl_basic::{Dialect, Program};

fn assert_snapshot(name: &str, text: &str) {
    insta::with_settings!({ snapshot_path => "../snapshots", prepend_module_to_snapshot => false, omit_expression => true }, {
        insta::assert_snapshot!(name, text);
    });
}

/// Each statement on its own, with a caret under the place of each error and the message.
fn errors_of(statements: &[&str], dialect: &str) -> String {
    let errors = |statement: &&str| {
        let folder = Folder::of(numbered(statement));
        let found = folder
            .run(&format!("check p.bas --diagnostics json --dialect {dialect}"))
            .diagnostics();
        let first_row = found.iter().filter(|error| error["row"] == 1);
        let lines = first_row.map(|error| {
            let (column, message) =
                (error["column"].as_u64().unwrap() as usize, error["message"].as_str().unwrap());
            format!("{:>column$} {message}\n", "^")
        });
        format!("10 {statement}\n{}", lines.collect::<String>())
    };
    statements.iter().map(errors).collect()
}

#[test]
fn constructs_from_other_basics() {
    let statements = [
        "LET A=1: PRINT A",
        "IF A=1 THEN PRINT \"X\"",
        "IF A=1 THEN A=2",
        "IF A=1 GOTO 10",
        "IF A=1 THEN 10 ELSE 20",
        "IF A=1 AND B=2 THEN 10",
        "PRINT LEFT$(A$,2)",
        "MAT READ A",
        "WHILE A<3",
        "INPUT \"NAME\";A$",
        "LET A$=B$+\"X\"",
        "LET A%=1",
        "? 1",
        "PRINT 1 ' NOTE",
        "LET TOTAL=1",
        "DIM A$(5)",
        "PRINT RND(1)",
        "PRINT 2**3",
        "LET A=5 MOD 2",
        "PRINT SINH(1)",
        "ON A GOSUB 10",
        "RESTORE 10",
        "DEF FNA(X)",
        "RANDOMIZE TIMER",
        "PRINT USING \"##\";1",
    ];
    assert_snapshot("foreign_constructs", &errors_of(&statements, "ecma55"));
}

#[test]
fn slips_of_the_pen() {
    let statements = [
        "PRNT 1",
        "PRINT \"A",
        "PRINT (1+2",
        "PRINT 1+2)",
        "PRINT 1+",
        "PRINT 4^-2",
        "PRINT A B",
        "PRINT “A”",
        "LET A",
        "LET A=",
        "LET 5=A",
        "LET A=1.2.3",
        "LET A=2(3)",
        "LET A$=1",
        "LET A=B$",
        "IF A THEN 10",
        "IF A=<1 THEN 10",
        "IF A=1 THEN",
        "FOR I=1 TO",
        "FOR I=1,5",
        "NEXT",
        "GOTO",
        "DIM A",
        "DIM A(N)",
        "DATA",
        "DATA 1,",
        "READ",
        "OPTION BASE",
        "STOP NOW",
        "GO TO 1 0",
        "PRINT A(1,2,3)",
    ];
    assert_snapshot("slips", &errors_of(&statements, "ecma55"));
}

#[test]
fn what_the_older_definitions_lack() {
    let statements = [
        "PRINT TAB(3)",
        "INPUT A",
        "RANDOMIZE",
        "LET A$=\"X\"",
        "PRINT RND",
        "FORI=1TO",
        "OPTION BASE 1",
    ];
    assert_snapshot("lacking_in_lee72", &errors_of(&statements, "lee72"));
}

#[test]
fn where_and_how_each_rejected_case_is_refused() {
    let mut seen = std::collections::BTreeSet::new();
    let mut text = String::new();
    for &dialect in Dialect::ALL {
        let rejected = Case::of(dialect).filter(|case| case.outcome == Outcome::Rejected);
        for case in rejected.filter(|case| seen.insert(&case.name)) {
            for error in Program::load(&case.program, dialect).unwrap_err().diagnostics() {
                let row = case.program.lines().nth(error.row.unwrap() as usize - 1).unwrap();
                let column = error.column.unwrap() as usize;
                text += &format!("{row}\n{:>column$} {}\n", "^", error.message);
            }
        }
    }
    assert_snapshot("rejected_cases", &text);
}

#[test]
fn static_errors_in_full() {
    let text = "10 print \"Hello\"\n20 FOR I=1 TO 3\n15 GOTO 99\n30 A=FNA(1)\n";
    assert_snapshot("static_errors", &Folder::of(text).run("check p.bas").err);
    assert_snapshot("valid_elsewhere", &Folder::of("10 LET A,B=1\n20 END").run("check p.bas").err);
}

#[test]
fn exceptions_in_full() {
    let text = numbered(
        "DEF FNA(X)=1/X / INPUT A / FOR I=1 TO 5 / LET B=FNA(A) / NEXT I / PRINT TAB(A);C(A+11)",
    );
    assert_snapshot("exceptions", &Folder::of(text).feed("run p.bas", "X\n1,2\n0\n").err);
}

#[test]
fn abstract_programs() {
    let minimal = numbered(
        "OPTION BASE 1 / DIM T(2,3) / DEF FNA(X)=-X^2+Y / READ A$,L(2) / FOR I=1 TO 2-1-1 / IF A$<>\"N\" THEN 80 / \
         PRINT TAB(I);FNA(T(1,2)),RND / NEXT I / ON I GOTO 100,110 / GOSUB 110 / DATA \"A\",2E1",
    );
    assert_snapshot("ast_ecma55", &Folder::of(minimal).run("ast p.bas").out);
    let lee = "30 FNEND\n10 DEF FNA(X,Y)\n20 FNA=X↑Y\n40\n50 NEXT A\n60 GOTO 7\n70 PRINT \"A\"A(A)\n80 END";
    assert_snapshot("ast_lee72", &Folder::of(lee).run("ast p.bas --dialect lee72").out);
}

#[test]
fn one_requirement_in_full() {
    assert_snapshot("requirement", &Folder::new().run("clauses for.limit-evaluated-once").out);
}

#[test]
fn a_trace_of_lees_machine_has_all_his_instructions() {
    let folder = Folder::of(include_str!("../examples/lee-1972.bas"));
    let trace = "trace p.bas --dialect lee72 --level instruction";
    let steps = command::json_lines(&folder.run(&format!("{trace} --format jsonl")).out);
    let rules = steps.iter().filter_map(|step| step["rule"].as_u64());
    assert!(rules.collect::<std::collections::BTreeSet<_>>().into_iter().eq(1..=31));
    assert_snapshot("trace_lee72", &folder.run(trace).out);
}

#[test]
fn a_trace_of_lees_machine_on_its_rarer_paths() {
    let program = "DEF FNA(X) / LET FNA=X / FNEND / FOR I=1 TO 1 / FOR J=1 TO 2 / NEXT I / \
        PRINT FNA(RND(0)), / IF 1=2 THEN 10 / GOTO 5";
    let done = Folder::of(numbered(program)).run("trace p.bas --dialect lee72 --level instruction");
    assert_snapshot("trace_lee72_rarer", &done.out);
}

#[test]
fn programs_as_lees_objects() {
    let objects = |statements: &str, dialect: &str| {
        Folder::of(numbered(statements))
            .run(&format!("ast p.bas --format vdl --dialect {dialect}"))
            .out
    };
    let lee = "REM A NOTE / DIM B(2,3) / DEF FNA(X) / LET FNA=-X / FNEND / READ A,A(N/3+K) / DATA 1,2 / \
        FOR I=1 TO FNA(2) / IF I<B(1,I) THEN 110 / NEXT I / ON I GOTO 10,130 / PRINT \"I=\";I,";
    assert_snapshot("vdl_lee72", &objects(lee, "lee72"));
    let ecma = "OPTION BASE 1 / DEF FNA=RND / INPUT A$,A(2) / IF A$=\"X\" THEN 50 / PRINT TAB(FNA) / GOSUB 10";
    assert_snapshot("vdl_ecma55", &objects(ecma, "ecma55"));
}
