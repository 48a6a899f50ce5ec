//! The compiler's result, with what it takes to run it.

use std::ops::{Deref, DerefMut};
use std::sync::Arc;

use lexgen_core::Options;
use lexgen_core::diagnostic::Diagnostic;
use lexgen_core::syntax::Spec;
use lexgen_runtime::Tables;
use lexgen_runtime::format::Automaton;
use lexgen_runtime::lazy::Pool;
use lexgen_runtime::scan::NewEngine;

/// A lexer that can be run.
#[derive(Clone, Debug)]
pub struct Compiled {
    /// Its tables, and the stages that led to them.
    pub stages: lexgen_core::Compiled,
    /// Where the lazy engine keeps its states.
    pub pool: Arc<Pool>,
}

/// Gives every mistake in `spec`, or else its lexer.
pub fn compile(spec: &Spec, options: Options) -> Result<Compiled, Vec<Diagnostic>> {
    lexgen_core::compile(spec, options).map(Compiled::new)
}

impl Compiled {
    fn new(stages: lexgen_core::Compiled) -> Self {
        Self { stages, pool: Arc::new(Pool::new()) }
    }

    /// See [`lexgen_core::Compiled::for_lines`].
    pub fn for_lines(&self, spec: &Spec) -> Option<Self> {
        self.stages.for_lines(spec).map(Self::new)
    }

    /// What runs the automaton, if it has no cells.
    pub fn engine(&self) -> Option<NewEngine<'_>> {
        self.machine.is_none().then_some(&self.pool)
    }

    /// What `Name::tables()` gives, for this lexer's `automaton`.
    pub fn tables<'t>(&'t self, automaton: &'t Automaton<'t>) -> Tables<'t> {
        Tables::new(automaton, self.legend())
    }
}

impl Deref for Compiled {
    type Target = lexgen_core::Compiled;

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        &self.stages
    }
}

impl DerefMut for Compiled {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.stages
    }
}
