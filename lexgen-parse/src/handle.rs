//! What a closure action may do with its handle, as far as its tokens show. The runtime only pays for
//! what is possible, so each answer must err on the side of yes.

use proc_macro2::{Ident, Literal, TokenStream, TokenTree};

use super::tokens::{any_token, find_token, ident, is_punct, is_word, map_leaves};
use super::{ActionCode, Parsed};

const MEMBERS: &str = "text span state remainder input take give_back reread more queue report mode depth push pop goto";
/// Those that look at the input after the token.
const READING_AHEAD: [&str; 3] = ["remainder", "take", "input"];

impl ActionCode {
    pub(super) fn new(handle: Option<Ident>, body: TokenStream) -> Self {
        let code = Self { handle, body, ..Self::default() };
        Self {
            reads_ahead: code.may_use(&READING_AHEAD),
            waits: code.call(&READING_AHEAD).is_some(),
            reads_input: code.may_use(&["input"]),
            reports: code.may_use(&["report"]),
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
        let is_use = |tokens: &[TokenTree]| {
            let mut others = MEMBERS.split(' ').filter(|member| !members.contains(member));
            ident(tokens.first()) == Some(handle)
                && !(is_punct(tokens.get(1), '.') && others.any(|it| is_word(tokens.get(2), it)))
        };
        any_token(self.without_fields(), is_use)
    }

    /// The body, without the fields that have the handle's name.
    fn without_fields(&self) -> TokenStream {
        let mut dots = 0;
        map_leaves(self.body.clone(), None, &mut |before, token| {
            let is_field =
                dots == 1 && before.is_some() && ident(Some(&token)) == self.handle.as_ref();
            dots = if is_punct(Some(&token), '.') { dots + 1 } else { 0 };
            if is_field { Literal::u8_unsuffixed(0).into() } else { token }
        })
    }

    /// See [`Rule::decides_freely`](lexgen_syntax::Rule::decides_freely).
    pub(super) fn decides_freely(&self, has_attribute: bool) -> bool {
        let changes = ["push", "pop", "goto"].into_iter().filter(|it| self.may_use(&[it])).count();
        self.may_use(&["state", "depth"]) || changes + usize::from(has_attribute) > 1
    }

    /// The name of one of these members, where the action itself uses it.
    pub fn call(&self, members: &[&str]) -> Option<TokenTree> {
        let handle = self.handle.as_ref()?;
        let is_call = |tokens: &[TokenTree]| {
            ident(tokens.first()) == Some(handle)
                && is_punct(tokens.get(1), '.')
                && members.iter().any(|member| is_word(tokens.get(2), member))
        };
        find_token(self.without_fields(), is_call).map(|tokens| tokens[2].clone())
    }
}

impl Parsed {
    /// Follows `#[read_ahead]`, or takes the word of `#[no_read_ahead]`. The runtime holds helpers to that.
    pub(super) fn allow_reading_ahead(&mut self, code: &mut ActionCode, is_allowed: bool) {
        if is_allowed {
            code.waits = code.reads_ahead;
            return;
        }
        (code.reads_ahead, code.waits, code.reads_input) = (false, false, false);
        if let Some(call) = code.call(&READING_AHEAD) {
            self.report(
                std::slice::from_ref(&call),
                format!("`{call}` reads ahead, but the rule has `#[no_read_ahead]`"),
                "remove the attribute, and a stream will wait for the input that the action reads",
            );
        }
    }
}
