//! `debug`, with its commands from a pipe.

use super::command::Folder;
use super::support::numbered;

const SUMS: &str =
    "LET S=0 / FOR I=1 TO 3 / GOSUB 70 / NEXT I / PRINT 1/(S-6) / STOP / LET S=S+I / RETURN";

/// What the debugger says after the last of these commands.
fn last_answer(statements: &str, flags: &str, commands: &str) -> String {
    let finished = Folder::of(numbered(statements))
        .feed(&format!("debug p.bas {flags}"), commands.replace("; ", "\n"));
    assert_eq!(finished.status, 0, "{finished:?}");
    finished.out.rsplit("(vdl) ").next().unwrap().split_once('\n').unwrap().1.to_owned()
}

#[test]
fn each_command_does_what_its_help_says() {
    for (commands, expected) in [
        ("step 3", "next: 70 LET S=S+I"),
        ("step 2; next", "next: 40 NEXT I"),
        ("step 2; break 80; next", "stopped by 1: break 80"),
        ("step; stepi; back", "next: 20 FOR"),
        ("stepi 2", "did get-location(S), PASS: location of S"),
        ("goto 5; backi", "next: store"),
        ("break 70 if I=3; continue; print S*10", "S*10 = 30"),
        ("break 70; delete 1; continue", "stopped at the exception division-by-zero"),
        ("continue; why", "ECMA-55 8.5 (expression.division-by-zero)"),
        ("continue; origin S", "S = 6 (was 3), in 70"),
        ("continue; origin S; origin S", "S = 3 (was 1), in 70"),
        (
            "continue; why S",
            "S = 6, stored in line 70 [step 46]\n  from S = 3, stored in line 70 [step 33]\n  from I = 3, stored in line 40 [step 37]",
        ),
        ("continue; goto 37; why I", "I = 3, stored in line 40 [step 37]\n  from I = 2,"),
        ("step; why S", "S = 0, stored in line 10 [step 5]\n  from constants alone"),
        ("why S", "no earlier step set S"),
        ("watch I; continue; continue", "I = 2 (was 1)"),
        ("continue; break 30; reverse-continue; print I", "I = 3"),
        ("continue; continue; continue; reverse-continue", "stopped at the exception"),
        ("step 3; state", "I to 3 step 1 (line 20)\nGOSUBs     line 30"),
        (
            "stepi 3; control",
            "control    store\n           execute-statement(20)\nvalues     0, location of S",
        ),
        ("break 30; step; list", " > 20 FOR I=1 TO 3\n*  30 GOSUB 70"),
        ("back", "the start of the run"),
        ("origin S", "no earlier step set S"),
        ("print SQR(-1)", "error: SQR needs"),
        ("print Z", "error: the program has no variable Z"),
        ("break 15", "error: there is no line 15"),
        ("watch", "error: the form is: watch VAR"),
        ("jump", "error: `jump` is not a command"),
    ] {
        let answer = last_answer(SUMS, "", commands);
        assert!(answer.contains(expected), "{commands}: {answer}");
    }
}

#[test]
fn n_statements_forward_and_k_back_is_n_minus_k_forward() {
    for (n, k) in [(9, 1), (9, 5), (15, 14), (16, 1)] {
        let position = |commands: String| last_answer(SUMS, "", &format!("{commands}; stepi 0"));
        assert_eq!(position(format!("step {n}; back {k}")), position(format!("step {}", n - k)));
    }
}

#[test]
fn going_back_across_input_and_randomize_replays_the_same_values() {
    let folder = Folder::of(numbered("INPUT A / RANDOMIZE / PRINT \"R\";A*RND"));
    let out = folder.feed("debug p.bas", "continue\n7\ngoto 1\ncontinue\n").out;
    let printed: Vec<&str> =
        out.lines().filter_map(|line| line.rsplit_once("R ")).map(|(_, value)| value).collect();
    assert!(printed.len() == 2 && printed[0] == printed[1], "{out}");
}

#[test]
fn a_question_changes_nothing_and_sees_the_parameters_of_a_block() {
    assert_eq!(
        last_answer("PRINT RND", "", "print RND; print RND; step"),
        last_answer("PRINT RND", "", "step")
    );
    let block = "DEF FNA(X) / FNA=X*2 / FNEND / X=1 / PRINT FNA(5)";
    assert_eq!(
        last_answer(block, "--dialect lee72", "break 30 if X=5; continue; print X+FNA"),
        "X+FNA = 15\n"
    );
}

#[test]
fn inside_a_function_a_name_is_its_parameter() {
    let folder =
        Folder::of("10 DEF FNA(X)\n20 LET FNA=X\n30 FNEND\n40 LET X=1\n50 PRINT FNA(7)\n60 END\n");
    let done = folder.feed("debug p.bas --dialect lee72", "break 20\ncontinue\nprint X\n");
    assert!(done.out.contains("X = 7"), "{done:?}");
}
