//! The HTML page, in headless Chromium.

use std::process::Command;

use crate::support::generate::{Dice, Features};
use crate::{CALLS, HOSTILE, file, lexgen, lexgen_with};

fn page(arguments: &[&str]) -> String {
    let output = lexgen(&[&["inspect", "--format", "html"], arguments].concat());
    let notes = lexgen(&[&["check"], arguments].concat()).stderr;
    assert_eq!((output.status, output.stderr), (0, notes), "{arguments:?}");
    output.stdout
}

/// The page's DOM once `script` has run in it, with `text` typed in.
fn open(spec: &str, text: &str, script: &str) -> String {
    let text = serde_json::to_string(text).unwrap().replace('<', "\\u003c");
    let typing = format!(
        "byId('input').value = {text}; byId('input').dispatchEvent(new Event('input')); {script}"
    );
    let page = page(&[spec]).replace("</body>", &format!("<script>{typing}</script></body>"));
    let name = std::thread::current().name().unwrap().replace(':', "");
    let path = file(&format!("{name}.html"), page);
    let mut chromium = Command::new(std::env::var("CHROMIUM").unwrap_or("chromium".into()));
    chromium.args([
        "--headless",
        "--disable-gpu",
        "--disable-background-networking",
        "--disable-component-update",
        "--no-first-run",
    ]);
    // Chromium will not start as root with its sandbox on.
    if Command::new("id").arg("-u").output().is_ok_and(|id| id.stdout == b"0\n") {
        chromium.arg("--no-sandbox");
    }
    let output = chromium
        .arg(format!("--user-data-dir={path}.profile"))
        .arg("--dump-dom")
        .arg(format!("file://{path}"))
        .output()
        .unwrap();
    String::from_utf8(output.stdout).unwrap()
}

fn inside<'a>(dom: &'a str, id: &str, close: &str) -> &'a str {
    let element = dom.split_once(&format!(" id=\"{id}\"")).unwrap().1;
    element.split_once('>').unwrap().1.split_once(close).unwrap().0
}

fn assert_same_tokens(spec: &str, text: &str) {
    let wanted = lexgen_with(&["run", spec, "--format", "json"], text.as_bytes()).stdout;
    assert_eq!(inside(&open(spec, text, ""), "items", "</pre>"), wanted, "{spec} on {text:?}");
}

#[test]
#[ignore = "slow: `.ci/run tests` runs it"]
fn slow_every_state_of_every_example_is_drawn() {
    for (path, name) in crate::examples() {
        let page = page(&[&path, "--lexer", &name]);
        let data: serde_json::Value =
            serde_json::from_str(inside(&page, "data", "</script>")).unwrap();
        let drawings = data["views"]["states"].as_array().unwrap();
        assert_eq!(drawings.len(), data["states"].as_array().unwrap().len(), "{name}");
        assert!(drawings.iter().all(|drawing| drawing["shapes"][0].is_array()), "{name}");
    }
}

#[test]
#[ignore = "needs Chromium"]
fn its_tokens_are_those_of_run() {
    assert_same_tokens(CALLS, "max  (a=1 é\"🦀\" \"open");
    assert_same_tokens(
        HOSTILE,
        "</script><script>document.title='broken'</script>\u{1B}[31m/*<!--",
    );
    assert_same_tokens(crate::DERIVED, "a 1.5 é₭ éx éé é€ \"open\n\"end");
    let tails = crate::spec(
        "page_tails.rs",
        r#"size @ r"[0-9x]" ":" .. body @ take(size.parse()?) => (), "[" level @ "="* "[" .. until("]" level "]") => ()"#,
    );
    assert_same_tokens(&tails, "2:é1:éx:[=[]]]=][[]]0:[[a]");
    let lines =
        crate::spec("page_lines.rs", r#""<" .. until("\n>") => (), "$" .. take(size()) => ()"#);
    assert_same_tokens(&lines, "\u{FEFF}<a>\n>$<\n>");
    let around = crate::spec(
        "page_around.rs",
        r#"r"(?<=\bfn )\w+" => (), r"\w+(?!\s*\()" => (), " " => skip, ticks @ "`"+ .. until(r"(?<!`)" ticks r"(?!`)\b{end-half}é*") => ()"#,
    );
    assert_same_tokens(&around, "fn é (afn bc (``a```b``c`` `x`é ```");
    for (example, sample) in [
        ("c", "sort.c"),
        ("fortran", "loop.f"),
        ("log", "access.log"),
        ("pairs", "settings.txt"),
        ("interpolation", "greeting.txt"),
    ] {
        assert_same_tokens(
            &format!("../examples/{example}.rs"),
            &std::fs::read_to_string(format!("../examples/samples/{sample}")).unwrap(),
        );
    }
}

#[test]
#[ignore = "needs Chromium"]
fn so_are_those_of_random_lexers() {
    let mut compared = 0;
    for seed in 1..=20u32 {
        let rolls: Vec<u8> = (0..600u32)
            .map(|index| ((index + 1_000 * seed).pow(2).wrapping_mul(2_654_435_761) >> 19) as u8)
            .collect();
        let dice = &mut Dice(&rolls);
        let features = Features { unicode: true, looks: true, ..Features::any(dice) };
        let spec = features.spec(&features.rules(dice)).replacen(
            ';',
            if seed % 3 == 0 { "; type Input = [u8];" } else { ";" },
            1,
        );
        // A text area turns `\r` into `\n`.
        let text: String = (0..6).map(|_| features.input(dice, 20).replace('\r', "\n")).collect();
        let path = file(
            "random.rs",
            format!("lexer! {{ #[allow(repeated_until, unused_fallback)] {spec} }}"),
        );
        // A random lexer can have a circle of empty matches.
        if lexgen(&["check", &path]).status == 0 {
            assert_same_tokens(&path, &text);
            compared += 1;
        }
    }
    assert!(compared >= 12, "only {compared} of them compile");
}

#[test]
#[ignore = "needs Chromium"]
fn stepping_shows_the_state_the_registers_and_the_context() {
    let dom = open(
        CALLS,
        "max  (",
        "for (const id of ['token', 'back', 'back', 'forward']) byId(id).click();",
    );
    assert!(inside(&dom, "tape", "</pre>").contains(
        r#"<span class="token">max</span><span class="context"> </span><span class="next"> </span>"#
    ));
    assert!(inside(&dom, "status", "</p>").starts_with("Mode Main, byte 4, state "));
    assert!(inside(&dom, "registers", "</p>").starts_with("rule = 2,  end = 3"));
    assert_eq!(inside(&dom, "drawing", "</div>").matches("class=\"current\"").count(), 1);
}

#[test]
#[ignore = "needs Chromium"]
fn patterns_and_input_stay_text() {
    let dom = open(HOSTILE, "<img src=x>", "byId('rules').children[0].click();");
    assert!(
        dom.contains("<title>Hostile – lexgen</title>")
            && !inside(&dom, "tape", "</pre>").contains("<img")
    );
    assert!(inside(&dom, "rules", "</div>").contains("&lt;/script&gt;&lt;script&gt;"));
}
