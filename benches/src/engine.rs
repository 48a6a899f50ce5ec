//! Races in which each engine fills a list from each of many texts.

use std::cell::RefCell;
use std::fmt::Debug;
use std::hint::black_box;

use crate::race::{runner, time};
use crate::real::sources::Texts;

/// One way to do a workload, whatever its type of token.
pub trait Engine<'t> {
    /// What must be equal for all engines.
    fn describe(&self, text: &'t str) -> String;
    fn run(&self, texts: &[&'t str]) -> u64;
}

/// A function that adds to a list what it makes of one text.
struct Filling<'t, T> {
    fill: fn(&'t str, &mut Vec<T>),
    describe: fn(&[T]) -> String,
    list: RefCell<Vec<T>>,
}

/// An engine whose whole list is compared.
pub fn engine<'t, T: Debug + 't>(fill: fn(&'t str, &mut Vec<T>)) -> Box<dyn Engine<'t> + 't> {
    described(fill, |list| format!("{list:?}"))
}

pub fn described<'t, T: 't>(
    fill: fn(&'t str, &mut Vec<T>),
    describe: fn(&[T]) -> String,
) -> Box<dyn Engine<'t> + 't> {
    Box::new(Filling { fill, describe, list: RefCell::default() })
}

impl<'t, T> Engine<'t> for Filling<'t, T> {
    fn describe(&self, text: &'t str) -> String {
        self.run(&[text]);
        (self.describe)(&self.list.borrow())
    }

    fn run(&self, texts: &[&'t str]) -> u64 {
        let list = &mut *self.list.borrow_mut();
        for text in texts {
            list.clear();
            (self.fill)(text, black_box(list));
        }
        list.len() as u64
    }
}

/// Prints a row, and gives each engine's speed as a multiple of the last one's.
pub fn race<'t>(
    title: &str,
    texts: &'t Texts,
    engines: &[Box<dyn Engine<'t> + 't>],
) -> Option<Vec<f64>> {
    let (speeds, count, bytes) = speeds(title, texts, engines)?;
    let (peer, ours) = speeds.split_last()?;
    let ratios: Vec<f64> = ours.iter().map(|speed| speed / peer).collect();
    let shown: String = ratios.iter().map(|ratio| format!(" {ratio:.2} |")).collect();
    println!("| {title} | {count} | {} | {:.0} | {peer:.0} |{shown}", bytes / count, ours[0]);
    Some(ratios)
}

/// Each engine's speed in MB/s, and the number of texts and of their bytes.
pub fn speeds<'t>(
    title: &str,
    texts: &'t Texts,
    engines: &[Box<dyn Engine<'t> + 't>],
) -> Option<(Vec<f64>, usize, usize)> {
    let texts =
        texts.as_ref().map_err(|reason| println!("| {title} | missing: {reason} |")).ok()?;
    let texts = &agreed(title, texts, engines);
    let runners: Vec<_> = engines.iter().map(|engine| runner("", || engine.run(texts))).collect();
    let bytes = texts.iter().map(|text| text.len()).sum::<usize>();
    Some((
        time(&runners).iter().map(|time| bytes as f64 / time / 1e6).collect(),
        texts.len(),
        bytes,
    ))
}

/// The texts on which all engines give the same. The first goes on from another place after a token
/// that is never finished, so it may differ on a few.
fn agreed<'t>(
    title: &str,
    texts: &'t [String],
    engines: &[Box<dyn Engine<'t> + 't>],
) -> Vec<&'t str> {
    let agree = |text: &&'t str| {
        let items: Vec<String> = engines.iter().map(|engine| engine.describe(text)).collect();
        assert!(
            items[1] == items[items.len() - 1],
            "{title}: the derive and logos disagree on {text:.200}"
        );
        items[0] == items[1]
    };
    let agreed: Vec<&str> = texts.iter().map(String::as_str).filter(agree).collect();
    assert!(10 * agreed.len() >= 9 * texts.len(), "{title}: the engines disagree");
    agreed
}
