//! Guesses the roles of the bytes, so that most tokens are one stretch each.

use lexgen_tables::ModeId;
use lexgen_tables::windows::{Role, Roles};

use super::steps::{AnyBytes, Bytes, Steps, members};
use super::{MOST_MODES, Refusal};
use crate::tdfa::StateId;

const fn range(first: u8, last: u8) -> Bytes {
    ((1 << (last - first + 1)) - 1) << first
}

pub(super) const LETTERS: Bytes = range(b'a', b'z') | range(b'A', b'Z');
const DIGITS: Bytes = range(b'0', b'9');
const SPACES: Bytes = 1 << b' ' | range(b'\t', b'\r');
const LINE_END: Bytes = 1 << b'\r' | 1 << b'\n';
pub(super) const PUNCTUATION: Bytes = range(b'!', b'~') & !LETTERS & !DIGITS;
/// A state that stays put on this many bytes is in the body of a string or a comment.
const MANY: u32 = 80;
/// How far to look for the loop of a word or a string, and for the end of an operator.
const LONGEST_PREFIX: usize = 4;

/// [`Roles`], as sets. Of the roles that say what can join a byte, it has one at most.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Cutter {
    pub words: Bytes,
    pub digits: Bytes,
    pub sigils: Bytes,
    pub blanks: Bytes,
    pub lines: Bytes,
    pub lefts: Bytes,
    pub rights: Bytes,
    pub returns: Bytes,
    pub feeds: Bytes,
    /// Two at most.
    pub quotes: Bytes,
    /// What can stand between quotes.
    pub body: AnyBytes,
    pub skips_blanks: bool,
}

impl Cutter {
    pub(super) fn pack(&self) -> Roles {
        let mut roles = Roles {
            sets: [[0; 16]; Roles::COUNT],
            used: 0,
            quotes: members(self.quotes).next().zip(members(self.quotes).last()).map(Into::into),
            stops_beyond_ascii: !self.body.beyond,
            skips_blanks: self.skips_blanks,
        };
        for (role, bytes) in [
            (Role::Word, self.words),
            (Role::Digit, self.digits),
            (Role::Sigil, self.sigils),
            (Role::Blank, self.blanks),
            (Role::Line, self.lines),
            (Role::Left, self.lefts),
            (Role::Right, self.rights),
            (Role::Return, self.returns),
            (Role::Feed, self.feeds),
            (Role::Stop, !self.body.ascii),
        ] {
            roles.used |= u16::from(bytes != 0) << role as u8;
            for byte in members(bytes) {
                roles.sets[role as usize][usize::from(byte & 15)] |= 1 << (byte >> 4);
            }
        }
        roles
    }

    /// Whether words are nearly any text between separators, as in CSV.
    pub(super) fn has_fields(&self) -> bool {
        self.words.count_ones() >= MANY
    }

    /// Takes in the operators and the line ends of `other`, if that is all they differ in. A window then outlasts a change of mode.
    fn absorb(&mut self, other: &Self) -> bool {
        let rest = |it: &Self| {
            let blanks = if it.skips_blanks { it.blanks & !LINE_END } else { it.blanks };
            Self { lefts: 0, rights: 0, returns: 0, feeds: 0, blanks, ..*it }
        };
        let is_alike = rest(self) == rest(other);
        if is_alike {
            (self.lefts, self.rights) = (self.lefts | other.lefts, self.rights | other.rights);
            // Where one mode has a token for a line end, as for Go's semicolons, it is a stretch in all.
            self.blanks &= other.blanks;
            let is_free = self.blanks & LINE_END == 0;
            let joint = |one: Bytes, other: Bytes| if is_free { one | other } else { 0 };
            (self.returns, self.feeds) =
                (joint(self.returns, other.returns), joint(self.feeds, other.feeds));
        }
        is_alike
    }
}

/// The cutter of each mode.
pub(super) fn guess(steps: &Steps<'_>) -> Vec<Result<Cutter, Refusal>> {
    let (mut cutters, mut count) = (Vec::<Cutter>::new(), 0);
    let place = |mode: usize| {
        let cutter = for_mode(steps, ModeId::new(mode)).ok_or(Refusal::HardWords)?;
        count += 1;
        if count > MOST_MODES {
            return Err(Refusal::ManyModes);
        }
        let known = cutters.iter_mut().position(|known| known.absorb(&cutter));
        cutters.extend(known.is_none().then_some(cutter));
        Ok(known.unwrap_or(cutters.len() - 1))
    };
    let places: Vec<_> = (0..steps.compiled.grammar.modes.len()).map(place).collect();
    places.into_iter().map(|place| place.map(|index| cutters[index].clone())).collect()
}

fn for_mode(steps: &Steps<'_>, mode: ModeId) -> Option<Cutter> {
    let start = steps.starts(mode)[0];
    let (_, words) = find_loop(steps, start, LETTERS)?;
    let mut cutter = Cutter { blanks: steps.blanks(mode), skips_blanks: true, ..Cutter::default() };
    if cutter.blanks == 0 {
        let spaces = steps.after(start, b' ').and_then(|it| find_loop(steps, it, SPACES));
        (cutter.blanks, cutter.skips_blanks) = (spaces.map_or(0, |it| it.1 & SPACES), false);
    }
    cutter.words = words & !cutter.blanks;
    for byte in members((PUNCTUATION | SPACES) & !cutter.words & !cutter.blanks) {
        let Some(state) = steps.after(start, byte) else { continue };
        if cutter.quotes.count_ones() < 2 && add_quote(steps, state, byte, &mut cutter) {
            continue;
        } else if find_loop(steps, state, LETTERS).is_some_and(|it| it.1 == words) {
            cutter.sigils |= 1 << byte;
        } else if steps.leading(state, |it| it == state) & cutter.blanks & SPACES != 0
            && 1 << byte & SPACES != 0
        {
            cutter.lines |= 1 << byte;
        }
    }
    if cutter.sigils != 0 || !numbers_are_words(steps, start, cutter.words) {
        cutter.digits = DIGITS & cutter.words;
    }
    let free = !(cutter.words | cutter.blanks | cutter.quotes);
    let is_line_end = steps.after(start, b'\r').and_then(|it| steps.after(it, b'\n')).is_some();
    if is_line_end
        && LINE_END & free == LINE_END
        && (cutter.sigils | cutter.lines) >> b'\r' & 1 == 0
    {
        (cutter.returns, cutter.feeds) = (1 << b'\r', 1 << b'\n');
    }
    let free = free & PUNCTUATION;
    for byte in members(free) {
        add_operators(steps, start, byte, free, LONGEST_PREFIX, &mut cutter);
    }
    cutter.lefts &= !(cutter.sigils | cutter.lines);
    Some(cutter)
}

/// Follows the bytes `among` to a state that stays put on some of them. Gives it, and all that it stays on.
fn find_loop(steps: &Steps<'_>, mut state: StateId, among: Bytes) -> Option<(StateId, Bytes)> {
    for _ in 0..LONGEST_PREFIX {
        let staying = steps.leading(state, |target| target == state);
        if staying & among != 0 {
            return Some((state, staying));
        }
        state = steps.likeliest(state, among)?;
    }
    None
}

/// Makes `byte`, which leads to `opened`, a quote if it ends a body that it starts.
fn add_quote(steps: &Steps<'_>, opened: StateId, byte: u8, cutter: &mut Cutter) -> bool {
    let Some((body, staying)) = find_loop(steps, opened, LETTERS) else { return false };
    let closed = steps.after(body, byte).filter(|&closed| closed != body);
    let ends = closed.is_some_and(|closed| steps.of(closed).iter().any(|it| it.ends.is_some()));
    if !ends || staying.count_ones() < MANY {
        return false;
    }
    let beyond = steps.of(body).iter().all(|it| !it.bytes.beyond || it.target == Some(body));
    let (ascii, is_first) = (staying | 1 << byte, cutter.quotes == 0);
    cutter.body.ascii = if is_first { ascii } else { ascii & cutter.body.ascii };
    cutter.body.beyond = beyond && (is_first || cutter.body.beyond);
    cutter.quotes |= 1 << byte;
    true
}

/// Whether any word that starts with a digit is read whole, and always in the same way.
fn numbers_are_words(steps: &Steps<'_>, start: StateId, words: Bytes) -> bool {
    let Some(number) = steps.after(start, b'1') else { return true };
    let ends = |state| steps.of(state).iter().find_map(|step| step.ends);
    steps.leading(number, |next| ends(next) == ends(number)) & words == words
}

/// Joins `byte`, read in `state`, to the `free` bytes that can follow it in a short token.
fn add_operators(
    steps: &Steps<'_>,
    state: StateId,
    byte: u8,
    free: Bytes,
    depth: usize,
    cutter: &mut Cutter,
) {
    let Some(state) = steps.after(state, byte).filter(|_| depth > 1) else { return };
    let is_narrow = |state| steps.leading(state, |_| true).count_ones() < MANY / 2;
    let next = if is_narrow(state) { steps.leading(state, is_narrow) & free } else { 0 };
    if next != 0 {
        (cutter.lefts, cutter.rights) = (cutter.lefts | 1 << byte, cutter.rights | next);
    }
    // A rule for any run of operator bytes has shown them all by now.
    if next.count_ones() <= 4 {
        members(next).for_each(|next| add_operators(steps, state, next, free, depth - 1, cutter));
    }
}
