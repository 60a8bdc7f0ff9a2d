//! The trace page in a real browser. These need `chromium` on PATH, so they run only when asked:
//! `cargo test --test browser -- --ignored`.

#[path = "../support/command.rs"]
mod command;
#[path = "../support/mod.rs"]
mod support;

use std::process::Command;

use command::Folder;
use serde_json::{Value, json};
use support::numbered;

const QUIET: &str = "--headless --disable-gpu --disable-quic --no-first-run \
    --disable-background-networking --disable-component-update --disable-sync --dump-dom";

/// What `check.js` sees on the page of this program, opened at this link.
fn browse(statements: &str, flags: &str, link: &str) -> Value {
    let folder = Folder::of(numbered(statements));
    let page = folder.run(&format!("trace p.bas --lenient --format html {flags}")).out;
    let folder =
        folder.with("page.html", format!("{page}<script>{}</script>", include_str!("check.js")));
    // Chromium refuses to start its sandbox as root.
    let is_root = Command::new("id").arg("-u").output().is_ok_and(|id| id.stdout == b"0\n");
    let browser = Command::new("chromium")
        .args(QUIET.split_whitespace().chain(is_root.then_some("--no-sandbox")))
        .arg(format!("--user-data-dir={}", folder.path("browser").display()))
        .arg(format!("file://{}{link}", folder.path("page.html").display()))
        .output()
        .expect("chromium is on PATH");
    let dom = String::from_utf8(browser.stdout).unwrap();
    let encoded = dom.split_once("<title>SEEN:").expect("the page's script ran to its end").1;
    let mut parts = encoded.split('<').next().unwrap().split('%');
    let mut bytes = parts.next().unwrap().as_bytes().to_vec();
    for part in parts {
        bytes.extend(
            [u8::from_str_radix(&part[..2], 16).unwrap()].into_iter().chain(part[2..].bytes()),
        );
    }
    serde_json::from_slice(&bytes).unwrap()
}

#[test]
#[ignore = "needs chromium"]
fn the_page_follows_links_and_keys_and_keeps_text_as_text() {
    let markup = "</script><img src=x><b>";
    let seen =
        browse(&format!("LET A=1 / LET A=A+1 / LET B=A/0 / PRINT \"{markup}\""), "", "#step=3");
    assert_eq!(
        seen["linked"],
        json!({ "line": "30 LET B=A/0", "step": "statement 3 of 5", "notice": "" })
    );
    assert_eq!(
        seen["second"],
        json!({ "line": "20 LET A=A+1", "changed": "A|21", "rule": "ECMA-55 11.4", "link": "#step=2" })
    );
    let control = "get-location(B)|evaluate-expression(A / 0)|store|execute-statement(40)";
    assert_eq!(seen["instruction"], json!({ "step": "execute-statement(30)", "control": control }));
    assert_eq!(seen["lee"]["next"], "get-location(B)|evaluate-expression(A / 0)");
    assert_eq!(seen["lee"]["root"], "execute-statement(40)");
    assert!(seen["lee"]["xi"].as_str().unwrap().contains("|elem(1) [A]: 2|"), "{seen}");
    assert!(seen["exception"]["message"].as_str().unwrap().contains("2 is divided by zero"));
    assert_eq!(seen["end"]["output"], format!("{markup}\n"));
    assert!(seen["end"]["source"].as_str().unwrap().contains(markup));
    assert_eq!(
        json!([
            seen["exception"]["marks"],
            seen["end"]["foreign"],
            seen["requests"],
            seen["themeChanges"]
        ]),
        json!([1, 0, 0, true])
    );
}

#[test]
#[ignore = "needs chromium"]
fn a_page_of_50000_steps_opens_says_that_it_is_cut_short_and_stays_small() {
    let endless = "DIM A(99999) / LET I=I+1 / LET A(I)=SQR(I) / PRINT I,A(I) / GOTO 20";
    let seen = browse(endless, "--steps 1001..", "#step=51000");
    println!("milliseconds: {}", seen["milliseconds"]);
    assert_eq!(seen["linked"]["step"], "statement 51000 of 51000");
    assert!(
        seen["linked"]["notice"]
            .as_str()
            .unwrap()
            .contains("cut short there. To see what follows, trace it again with --steps 51001..")
    );
    assert!(seen["mostElements"].as_u64().unwrap() < 300, "{seen}");
}
