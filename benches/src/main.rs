//! The benchmarks. Start them with `benches/run`. They print Markdown.

mod builds;
#[cfg(feature = "dynamic")]
mod dynamic;
#[cfg(feature = "edits")]
mod edits;
mod engine;
#[cfg(feature = "compiler")]
mod forms;
#[cfg(feature = "hand")]
mod hand;
mod inputs;
#[cfg(feature = "all")]
mod linear;
#[cfg(feature = "all")]
mod long;
#[cfg(feature = "lookaround")]
mod lookaround;
mod race;
mod real;
#[cfg(feature = "all")]
mod search;
mod shipped;
#[cfg(feature = "streams")]
mod streams;
#[cfg(any(feature = "all", feature = "streams"))]
#[cfg_attr(not(feature = "all"), expect(dead_code, reason = "streams have only some of them"))]
mod texts;

/// Without optimization, logos takes a stack frame for each byte of some tokens.
const STACK: usize = 1 << 30;

fn main() {
    let mut arguments = std::env::args().skip(1);
    let section: fn(&str) = match arguments.next().as_deref() {
        Some("real") => real::run,
        Some("arrays") => real::arrays::run,
        Some("texts") => real::sources::save,
        Some("build") => builds::times,
        Some("size") => builds::sizes,
        Some("parser") => |_| builds::parser::run(),
        #[cfg(feature = "hand")]
        Some("hand") => hand::run,
        #[cfg(feature = "streams")]
        Some("streams") => streams::run,
        #[cfg(feature = "dynamic")]
        Some("dynamic") => |_| dynamic::run(),
        #[cfg(feature = "lookaround")]
        Some("lookaround") => |_| lookaround::run(),
        #[cfg(feature = "edits")]
        Some("edit") => |_| edits::run(),
        #[cfg(feature = "compiler")]
        Some("forms") => |_| forms::run(),
        #[cfg(feature = "all")]
        Some("long") => long::run,
        #[cfg(feature = "all")]
        Some("linear") => linear::run,
        #[cfg(feature = "all")]
        Some("search") => search::run,
        other => panic!("there is no section {other:?}: see benches/run"),
    };
    let filter = arguments.collect::<Vec<_>>().join(" ");
    if cfg!(target_family = "wasm") {
        return section(&filter);
    }
    let thread = std::thread::Builder::new().stack_size(STACK).spawn(move || section(&filter));
    thread.unwrap().join().unwrap();
}
