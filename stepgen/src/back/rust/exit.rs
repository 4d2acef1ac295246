//! How the code of a body leaves it.
//!
//! Code fails by falling off its end, or by the statement that the exit has for that. An error leaves the same way, and
//! whoever would try something else asks the machine first.

use super::lines::Lines;

#[derive(Clone)]
pub(super) struct Exit {
    pub success: Success,
    /// The statement that fails. There is none directly in a function or a closure, which returns.
    pub failure: Option<String>,
    /// Whether each solution goes to `k`. Only if that succeeds does the body.
    pub continues: bool,
}

#[derive(Clone)]
pub(super) enum Success {
    Return,
    Run(String),
    /// The last goal is a call, and this takes its arguments for the next turn of a loop.
    Again(Again),
}

#[derive(Clone)]
pub(super) enum Again {
    /// They are the function's result.
    Return,
    /// They replace the task's own, if the condition holds. If it does not, the call is made.
    Turn { condition: Option<String> },
}

impl Exit {
    pub fn of_function(continues: bool) -> Self {
        Self { success: Success::Return, failure: None, continues }
    }

    #[must_use]
    pub fn failing_by(&self, statement: String) -> Self {
        Self { failure: Some(statement), ..self.clone() }
    }

    pub fn fail(&self) -> &str {
        self.failure.as_deref().unwrap_or("return Err(m.stop())")
    }

    pub fn succeed(&self) -> &str {
        match &self.success {
            Success::Run(statement) => statement,
            _ => "return Ok(())",
        }
    }

    /// Ends a body with an expression whose result is that of the body. Returns whether the code can fall through.
    pub fn end_with(&self, expression: Lines, out: &mut Lines) -> bool {
        if self.failure.is_none() && matches!(self.success, Success::Return) {
            out.surround("return ", expression, ";");
            return false;
        }
        out.surround("if let Ok(()) = ", expression, &format!(" {{ {} }}", self.succeed()));
        true
    }
}
