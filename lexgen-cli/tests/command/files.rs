//! Specs and inputs as people save them, and what a Unix tool owes its caller.

use std::io::{BufRead, BufReader, Write};

use insta::assert_snapshot;

use crate::{CALLS, command, file, lexgen, lexgen_with, spec};

#[test]
fn check_reports_every_mistake_with_its_place() {
    let source = "fn main() {}\r\nlexer! {\r\n    L -> u8;\r\n    r\"[a-zé]+\" => 1,\r\n    \"while\" => 2,\r\n    r\"é(?<=b+)\" => 3\r\n    digit => 4,\r\n}\r\n";
    assert_snapshot!(lexgen(&["check", &file("mistakes.rs", format!("\u{FEFF}{source}"))]));
    assert_snapshot!(lexgen(&["check", &file("unclosed.rs", "lexer! { L -> u8;\n \"a => 1, }\n")]));
    assert_eq!(lexgen(&["check", CALLS]).status, 0);
}

#[test]
fn crlf_inside_a_raw_string_is_a_line_feed_as_in_rustc() {
    let path = spec("crlf.rs", "r\"a\r\nb\" => (),");
    assert_eq!(lexgen(&["run", &path, "--text", "a\nb"]).status, 0);
}

#[test]
fn one_of_several_lexers_is_picked_by_name() {
    let path = file(
        "two.rs",
        "lexer! { A -> (); \"a\" => () } fn f() { x::lexer!(B -> (); \"b\" => ()); } macro_rules! m { () => { lexer! { $x } } }",
    );
    assert_eq!(lexgen(&["check", &path]).stdout.lines().count(), 2);
    assert_eq!(lexgen(&["run", &path, "--lexer", "B", "--text", "b"]).status, 0);
    let failures = [
        &["run", &path][..],
        &["run", &path, "--lexer", "C"],
        &["check", &file("none.rs", "")],
        &["run", CALLS, "--mode", "X"],
    ];
    assert_snapshot!(failures.map(|arguments| lexgen(arguments).to_string()).join("\n"));
}

#[test]
fn wrong_usage_and_unreadable_files_have_status_2() {
    for arguments in [
        &[][..],
        &["run"],
        &["run", "missing.rs"],
        &["run", CALLS, "missing.txt"],
        &["run", CALLS, "."],
        &["match", "("],
    ] {
        let output = lexgen(arguments);
        assert!(
            output.status == 2 && output.stdout.is_empty() && !output.stderr.is_empty(),
            "{output:?}"
        );
    }
    assert_eq!(lexgen(&["--version"]).stdout, concat!("lexgen ", env!("CARGO_PKG_VERSION"), "\n"));
    assert_snapshot!(lexgen(&["--help"]));
}

#[test]
fn a_byte_order_mark_is_passed_over_and_still_counted() {
    let json = ["--format", "json"];
    let output = lexgen_with(&[&["run", CALLS], &json[..]].concat(), "\u{FEFF}a=1".as_bytes());
    assert_eq!(
        output.stdout,
        "{\"rule\":2,\"start\":3,\"end\":6,\"captures\":{\"value\":[5,6]}}\n"
    );
    assert_eq!(
        lexgen_with(&[&["match", "^a"], &json[..]].concat(), "\u{FEFF}a".as_bytes()).stdout,
        "{\"groups\":[[3,4]],\"edits\":0}\n"
    );
    let bytes = spec("bytes.rs", r#"type Input = [u8]; br"(?s).+" => (),"#);
    assert_eq!(
        lexgen_with(&["run", &bytes], b"\xFF\xFEa\0").stdout,
        "1:1\t\"\\xFF\\xFEa\\0\"\trule 0: br\"(?s).+\"\n"
    );
}

#[test]
fn text_that_is_not_utf8_is_refused_with_its_place() {
    assert_snapshot!(lexgen_with(&["run", CALLS], b"a\ncaf\xE9 b"));
}

#[test]
fn utf16_with_a_byte_order_mark_gives_the_tokens_of_its_text() {
    let text = "\u{FEFF}a=1\r\n\"é🦀\" b";
    for unit in [u16::to_le_bytes, u16::to_be_bytes] {
        let utf16: Vec<u8> = text.encode_utf16().flat_map(unit).collect();
        for arguments in [["run", CALLS], ["trace", CALLS], ["match", "é."]] {
            let [found, wanted] =
                [&utf16[..], &text.as_bytes()[3..]].map(|it| lexgen_with(&arguments, it));
            assert!(!wanted.stdout.is_empty());
            assert_eq!((found.status, found.stdout), (wanted.status, wanted.stdout));
        }
        let source = "\u{FEFF}lexer! { L -> (); \"é\" => () }".encode_utf16().flat_map(unit);
        assert_eq!(
            lexgen(&["run", &file("utf16.rs", Vec::from_iter(source)), "--text", "é"]).status,
            0
        );
    }
    let broken = lexgen_with(&["run", CALLS], b"\xFF\xFEa\0\0\xD8");
    assert!(broken.status == 1 && broken.stderr.contains('\u{FFFD}'), "{broken}");
}

#[test]
fn a_lone_carriage_return_ends_a_line() {
    let path = spec("lines.rs", r#""a" => (), r"\s" => skip,"#);
    let output = lexgen_with(&["run", &path], b"a\ra\r\na\r\r?");
    let places: Vec<_> = output.stdout.lines().map(|line| &line[..3]).collect();
    assert_eq!(places[..3], ["1:1", "2:1", "3:1"]);
    assert!(output.stderr.contains(":5:1"), "{output}");
}

#[test]
fn a_condition_on_the_module_around_a_lexer_counts() {
    let module = |condition: &str, text: &str| {
        format!("#[cfg({condition})] mod m {{ lexer! {{ L -> (); \"{text}\" => () }} }}")
    };
    let path = file("modules.rs", module("windows", "a") + &module("not(windows)", "b"));
    let status =
        |options: &[&str]| lexgen(&[&["run", &path, "--text", "a"], options].concat()).status;
    assert_eq!(status(&[]), i32::from(!cfg!(windows)));
    assert_eq!([status(&["--cfg", "windows"]), status(&["--cfg", "unix"])], [0, 1]);
}

#[test]
fn the_platform_is_this_one_unless_another_is_named() {
    let os = std::env::consts::OS;
    let path = spec("platform.rs", &format!(r#""a" => (), #[cfg(target_os = "{os}")] r"(" => ()"#));
    let status = |options: &[&str]| lexgen(&[&["check", &path], options].concat()).status;
    assert_eq!(
        [&[][..], &["--cfg", "feature=x"], &["--cfg", "target_os=none"]].map(status),
        [1, 1, 0]
    );
}

#[test]
#[cfg(unix)]
fn an_endless_input_is_refused() {
    for arguments in [&["check"][..], &["match", "a"], &["verify", CALLS], &["trace", CALLS]] {
        let output = lexgen(&[arguments, &["/dev/zero"]].concat());
        assert!(output.status == 2 && output.stderr.contains(" MiB"), "{output}");
    }
}

#[test]
fn a_mistake_in_a_very_long_line_has_its_place_without_the_line() {
    let output =
        lexgen(&["check", &spec("one_line.rs", &format!("{} nothing => ()", " ".repeat(5_000)))]);
    assert!(output.stderr.contains("one_line.rs:1:5047") && output.stderr.len() < 500, "{output}");
}

#[test]
fn a_closed_pipe_is_met_with_silence() {
    let mut child =
        command(&["run", CALLS, &file("long.txt", "a ".repeat(200_000))]).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]));
}

#[test]
fn run_answers_before_its_input_ends() {
    let mut child = command(&["run", CALLS]).spawn().unwrap();
    let (mut stdin, mut lines) =
        (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
    for (typed, wanted) in [("(", "1:1\t\"(\""), ("\"a\"", "1:2\t\"\\\"a\\\"\"")] {
        stdin.write_all(typed.as_bytes()).unwrap();
        assert!(lines.next().unwrap().unwrap().starts_with(wanted));
    }
    drop(stdin);
    assert!(child.wait().unwrap().success());
}

#[test]
fn nul_is_utf8_and_the_verdict_on_an_encoding_does_not_depend_on_the_pipe() {
    let path = spec("nul.rs", r#"r"(?s)." => (),"#);
    let cases: [(&[u8], &str); 4] = [
        (b"a\0b", r#""a" "\0" "b""#),
        (b"\xEF\xBB\xBFab", r#""a" "b""#),
        (b"\xFF\xFEa\0b\0", r#""a" "b""#),
        (b"\xEF\xBF\xA5a", r#""￥" "a""#),
    ];
    for (input, wanted) in cases {
        for cut in 0..4 {
            let mut child = command(&["run", &path]).spawn().unwrap();
            let mut stdin = child.stdin.take().unwrap();
            stdin.write_all(&input[..cut]).unwrap();
            std::thread::sleep(std::time::Duration::from_millis(40));
            stdin.write_all(&input[cut..]).unwrap();
            drop(stdin);
            let output = String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap();
            let texts = Vec::from_iter(output.lines().filter_map(|line| line.split('\t').nth(1)));
            assert_eq!(texts.join(" "), wanted, "{input:?} cut at {cut}");
        }
    }
}

#[test]
fn a_lexer_gets_the_byte_order_mark_and_an_enum_gets_a_note() {
    let lexer =
        |name, attribute| file(name, format!(r#"lexer! {{ {attribute} L -> (); r"\Aa" => () }}"#));
    let [plain, ignoring, verbatim] = [
        lexer("plain.rs", ""),
        lexer("ignoring.rs", "#[ignore_bom]"),
        lexer("verbatim.rs", "#[verbatim]"),
    ];
    let marked =
        |subcommand, path: &str| lexgen_with(&[subcommand, path, "-"], "\u{FEFF}a".as_bytes());
    for subcommand in ["run", "trace", "verify"] {
        let output = marked(subcommand, crate::DERIVED);
        assert!(output.status == 0 && output.stderr.contains("#[logos(skip"), "{output:?}");
        for output in [marked(subcommand, &plain), marked(subcommand, &ignoring)] {
            assert!(
                output.status == 0 && output.stderr.is_empty() && !output.stdout.contains("1:2"),
                "{output:?}"
            );
        }
    }
    assert!(marked("run", &plain).stdout.starts_with("1:1\t\"a\""));
    assert_eq!(marked("run", &verbatim).status, 1);
    assert_eq!(lexgen_with(&["run", &plain], "\u{FEFF}\u{FEFF}a".as_bytes()).status, 1);
}

#[test]
fn conditions_pick_lexers_and_rules() {
    let path = file(
        "twins.rs",
        r#"lexer! { #[cfg(fast)] L -> (); "a" => (), #[cfg(all(feature = "x y", not(false)))] "c" => () }
           lexer! { #[cfg(not(fast))] L -> (); "b" => () }"#,
    );
    let accepted = |options: &[&str]| -> String {
        let accepts =
            |text: &&str| lexgen(&[&["run", &path, "--text", text], options].concat()).status == 0;
        ["a", "b", "c"].into_iter().filter(accepts).collect()
    };
    assert_eq!([accepted(&[]), accepted(&["--cfg", "fast", "--lexer", "L"])], ["b", "a"]);
    for feature in ["feature=x y", "feature=\"x y\""] {
        assert_eq!(accepted(&["--cfg", "fast", "--cfg", feature]), "ac");
    }
    assert_eq!(lexgen(&["run", &path, "--cfg", "not(fast)"]).status, 2);
    assert_snapshot!(lexgen(&["check", &path]));
}

#[test]
fn it_follows_includes_from_the_packages_root_and_names_their_lines() {
    std::fs::create_dir_all(concat!(env!("CARGO_TARGET_TMPDIR"), "/package/src")).unwrap();
    file("package/Cargo.toml", "");
    file("package/src/good.lex", "\u{FEFF}let a = \"a\";\r\n");
    file(
        "package/src/bad.lex",
        "// A comment.\r\n\r\n\"[a-z]+\" => (),\r\nb => (),\r\ninclude \"src/bad.lex\";",
    );
    file("package/src/wide.lex", b"\xFF\xFEa\0");
    assert_eq!(
        lexgen(&[
            "run",
            &spec("package/src/good.rs", r#"include "src/good.lex"; a => ()"#),
            "--text",
            "a"
        ])
        .status,
        0
    );
    let rules =
        r#"include "src/bad.lex"; include "src/wide.lex"; include "good.lex"; include "src";"#;
    assert_snapshot!(lexgen(&["check", &spec("package/src/bad.rs", rules)]));
}

#[test]
fn a_warning_leaves_the_status_at_0() {
    assert_snapshot!(lexgen(&["check", &spec("doubtful.rs", r#"r"^a" => (),"#)]));
}
