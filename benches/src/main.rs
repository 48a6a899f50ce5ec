//! The benchmarks. Start them with `benches/run`. They print Markdown.

#[cfg(feature = "all")]
mod builds;
#[cfg(feature = "compiler")]
mod forms;
mod inputs;
#[cfg(feature = "all")]
mod linear;
#[cfg(feature = "all")]
mod long;
mod race;
mod real;
#[cfg(feature = "all")]
mod search;

/// Without optimization, logos takes a stack frame for each byte of some tokens.
const STACK: usize = 1 << 30;

fn main() {
    let mut arguments = std::env::args().skip(1);
    let section: fn(&str) = match arguments.next().as_deref() {
        Some("real") => real::run,
        #[cfg(feature = "compiler")]
        Some("forms") => |_| forms::run(),
        #[cfg(feature = "all")]
        Some("long") => long::run,
        #[cfg(feature = "all")]
        Some("linear") => linear::run,
        #[cfg(feature = "all")]
        Some("search") => search::run,
        #[cfg(feature = "all")]
        Some("build") => builds::run,
        other => panic!("there is no section {other:?}: see benches/run"),
    };
    let filter = arguments.collect::<Vec<_>>().join(" ");
    let thread = std::thread::Builder::new().stack_size(STACK).spawn(move || section(&filter));
    thread.unwrap().join().unwrap();
}
