//! What a closure action may do with its handle, as far as its tokens show. The runtime only pays for
//! what is possible, so each answer must err on the side of yes.

use proc_macro2::{Ident, TokenStream, TokenTree};

use super::tokens::{any_token, find_token, ident, is_punct, is_word};
use super::{ActionCode, Parsed};

const MEMBERS: &str =
    "text span state remainder input take give_back reread more queue mode depth push pop goto";
/// Those that look at the input after the token.
const READING_AHEAD: [&str; 3] = ["remainder", "take", "input"];

impl ActionCode {
    pub(super) fn new(handle: Option<Ident>, body: TokenStream) -> Self {
        let code = Self { handle, body, ..Self::default() };
        Self {
            reads_ahead: code.may_use(&READING_AHEAD),
            reads_input: code.call(&["input"]).is_some(),
            uses_state: code.may_use(&["state"]),
            queues: code.may_use(&["queue"]),
            keeps: code.may_use(&["more"]),
            ..code
        }
    }

    /// Whether it uses the handle other than through the handle's own members.
    pub fn passes_handle_on(&self) -> bool {
        self.may_use(&[])
    }

    /// Whether it may use one of these members. Passing the handle on counts.
    pub(super) fn may_use(&self, members: &[&str]) -> bool {
        let Some(handle) = self.handle.as_ref().filter(|&handle| handle != "_") else {
            return false;
        };
        any_token(self.body.clone(), |tokens| {
            let mut others = MEMBERS.split(' ').filter(|member| !members.contains(member));
            ident(tokens.first()) == Some(handle)
                && !(is_punct(tokens.get(1), '.') && others.any(|it| is_word(tokens.get(2), it)))
        })
    }

    /// See [`Rule::decides_freely`](crate::syntax::Rule::decides_freely).
    pub(super) fn decides_freely(&self, has_attribute: bool) -> bool {
        let changes = ["push", "pop", "goto"].into_iter().filter(|it| self.may_use(&[it])).count();
        self.may_use(&["state", "depth"]) || changes + usize::from(has_attribute) > 1
    }

    /// The name of one of these members, where the action itself uses it.
    fn call(&self, members: &[&str]) -> Option<TokenTree> {
        let handle = self.handle.as_ref()?;
        let is_call = |tokens: &[TokenTree]| {
            ident(tokens.first()) == Some(handle)
                && is_punct(tokens.get(1), '.')
                && members.iter().any(|member| is_word(tokens.get(2), member))
        };
        find_token(self.body.clone(), is_call).map(|tokens| tokens[2].clone())
    }
}

impl Parsed {
    /// Takes the word of a rule with `#[no_read_ahead]`. The runtime holds its helpers to that.
    pub(super) fn forbid_reading_ahead(&mut self, code: &mut ActionCode) {
        code.reads_ahead = false;
        if let Some(call) = code.call(&READING_AHEAD) {
            self.report(
                std::slice::from_ref(&call),
                format!("`{call}` reads ahead, but the rule has `#[no_read_ahead]`"),
                "remove the attribute, and a stream will wait for the input that the action reads",
            );
        }
    }
}
