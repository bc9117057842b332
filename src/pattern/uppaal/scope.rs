//! What the names in a model stand for.
//!
//! A model declares much that one template never uses, such as the variables and functions of the
//! others. So no declaration is an error in itself: a name that a pattern cannot express is refused
//! only where the template uses it.

use super::evaluate::{self, Number, Value, unsupported};
use super::tokens::{is_name, items, nesting, tokens};
use crate::error::{Error, Result, quote};
use std::collections::HashMap;

/// Tokens in one declaration or label.
const MAX_TOKENS: usize = 1_000_000;
/// Bytes in the name of a clock, which every guard on it repeats.
const MAX_CLOCK_BYTES: usize = 256;

#[derive(Clone)]
enum Symbol {
    Clock,
    Channel,
    Constant(Number),
    /// Something that cannot be used, and what it is.
    Other(&'static str),
}

#[derive(Default)]
pub(super) struct Scope<'a> {
    symbols: HashMap<&'a str, Symbol>,
    /// Models that are drawn only to be monitored often declare no clock. An unknown name is then one.
    pub declares_clocks: bool,
}

/// The tokens of a label.
pub(super) fn label_tokens(text: &str) -> Result<Vec<&str>> {
    let tokens: Vec<&str> = tokens(text).take(MAX_TOKENS + 1).collect();
    if tokens.len() > MAX_TOKENS {
        return Err(Error::limit(format!(
            "a label has at most {MAX_TOKENS} tokens"
        )));
    }
    Ok(tokens)
}

impl<'a> Scope<'a> {
    /// Adds the names that `text` declares, which hide any earlier ones.
    pub fn declare(&mut self, text: &'a str) {
        let (mut statement, mut depth) = (Vec::new(), 0);
        let mut is_function = false;
        for token in tokens(text) {
            is_function |= depth == 0 && token == "{" && statement.last() == Some(&")");
            depth += nesting(token);
            if depth == 0 && (token == ";" || is_function) {
                // A statement that is too long declares nothing, so a use of its names is refused.
                if statement.len() < MAX_TOKENS {
                    self.statement(&statement, false);
                }
                statement.clear();
                is_function = false;
            } else if statement.len() < MAX_TOKENS {
                statement.push(token);
            }
        }
    }

    /// Adds a template's parameters. Clocks and channels among them keep their own names.
    pub fn declare_parameters(&mut self, text: &'a str) -> Result<()> {
        let tokens = label_tokens(text)?;
        // Old models divide them with semicolons.
        for parameter in tokens.split(|&token| token == ";").flat_map(items) {
            self.statement(parameter, true);
        }
        Ok(())
    }

    /// Qualifiers, a type, and names that may each have a size or a value.
    fn statement(&mut self, tokens: &[&'a str], is_parameter: bool) {
        let is_qualifier = |token: &&&str| {
            matches!(
                **token,
                "const" | "urgent" | "broadcast" | "meta" | "hybrid"
            )
        };
        let (qualifiers, rest) = tokens.split_at(tokens.iter().take_while(is_qualifier).count());
        let Some((&kind, rest)) = rest.split_first().filter(|(kind, _)| **kind != "typedef") else {
            return;
        };
        // A range or a record's fields may follow the name of the type.
        let mut depth = 0;
        let in_brackets = rest.iter().take_while(|token| {
            depth += nesting(token);
            depth > 0 || nesting(token) < 0
        });
        let declarators = &rest[in_brackets.count()..];
        if kind == "chan" && declarators.first() == Some(&"priority") {
            return;
        }
        for declarator in items(declarators) {
            let declarator = declarator.strip_prefix(&["&"]).unwrap_or(declarator);
            let Some((&name, after)) = declarator.split_first().filter(|(name, _)| is_name(name))
            else {
                continue;
            };
            let symbol = match (kind, after) {
                (_, ["(", ..]) => Symbol::Other("the function"),
                ("chan", _) if qualifiers.contains(&"urgent") => {
                    Symbol::Other("the urgent channel")
                }
                ("chan", _) => Symbol::Channel,
                (_, ["[", ..]) => Symbol::Other("the array"),
                ("clock", []) => Symbol::Clock,
                ("clock", _) => Symbol::Other("the initial value of the clock"),
                _ if is_parameter => Symbol::Other("the template parameter"),
                (_, ["=" | ":=", value @ ..]) if qualifiers.contains(&"const") => {
                    match self.number(value) {
                        Ok(number) => Symbol::Constant(Number {
                            is_integer: kind != "double",
                            ..number
                        }),
                        Err(_) => Symbol::Other("the value of the constant"),
                    }
                }
                ("int", _) => Symbol::Other("the integer variable"),
                ("bool", _) => Symbol::Other("the Boolean variable"),
                _ => Symbol::Other("the variable"),
            };
            self.declares_clocks |= kind == "clock";
            self.symbols.insert(name, symbol);
        }
    }

    pub fn value(&self, name: &str) -> Result<Value> {
        let assumed = (!self.declares_clocks).then_some(&Symbol::Clock);
        match self.symbols.get(name).or(assumed) {
            Some(Symbol::Clock) if name.len() > MAX_CLOCK_BYTES => Err(Error::limit(format!(
                "a clock's name has at most {MAX_CLOCK_BYTES} characters"
            ))),
            Some(Symbol::Clock) => Ok(Value::Clock(name.to_owned())),
            Some(&Symbol::Constant(number)) => Ok(Value::Number(number)),
            Some(Symbol::Channel) => Err(Error::invalid(format!(
                "{} is a channel, and has no value",
                quote(name)
            ))),
            Some(Symbol::Other(what)) => Err(unsupported(format!("{what} {}", quote(name)))),
            None => Err(Error::invalid(format!("{} is not declared", quote(name)))),
        }
    }

    pub fn number(&self, tokens: &[&str]) -> Result<Number> {
        evaluate::number(tokens, &|name| self.value(name))
    }

    /// Fails if `name` is declared as anything but a plain channel. It need not be declared at all.
    pub fn check_channel(&self, name: &str) -> Result<()> {
        match self.symbols.get(name) {
            None | Some(Symbol::Channel) => Ok(()),
            Some(_) => self.value(name).and(Err(Error::invalid(format!(
                "{} is not a channel",
                quote(name)
            )))),
        }
    }
}
