//! Tokens to a sentence, by recursive descent. The first word tells the forms apart, but for the
//! three that begin with a name.

use super::forms;
use super::lexer::{self, Kind, Token};
use super::tree::{Duration, Events, Form, Sentence, Spanned};
use crate::error::{Error, Result, quote};
use crate::limits;
use crate::model::Time;
use crate::pattern::units::Unit;
use std::ops::Range;

/// The sentence on `line`, unless that is blank or a comment. Errors are placed within the line.
pub(super) fn parse(line: &str, number: usize) -> Result<Option<Sentence>> {
    if line.len() > limits::SENTENCE_BYTES {
        let most = limits::SENTENCE_BYTES;
        return Err(Error::limit(format!("a line has at most {most} bytes")));
    }
    let tokens = lexer::tokens(line)?;
    let (Some(first), Some(last)) = (tokens.first(), tokens.last()) else {
        return Ok(None);
    };
    let mut parser = Parser {
        line,
        tokens: &tokens,
        next: 0,
    };
    let form = parser.form()?;
    let per = parser.per()?;
    if parser.peek().is_some() {
        let more = if per.is_empty() { "`per`" } else { "`,`" };
        return Err(parser.expected(&format!("the end of the sentence, or {more}")));
    }
    Ok(Some(Sentence {
        text: line[first.span.start..last.span.end].to_owned(),
        line: number,
        form,
        per,
    }))
}

struct Parser<'a> {
    line: &'a str,
    tokens: &'a [Token],
    next: usize,
}

/// A number and its unit, before a neighbour may lend it one.
struct Quantity<'a> {
    number: &'a str,
    unit: Option<Unit>,
    span: Range<usize>,
}

impl<'a> Parser<'a> {
    fn form(&mut self) -> Result<Form> {
        if self.eat("every") {
            self.every()
        } else if self.eat("no") {
            let (forbidden, within) = (self.events()?, self.within()?);
            self.expect("after")?;
            Ok(Form::Absent {
                trigger: self.events()?,
                forbidden,
                within,
            })
        } else if self.eat("at") {
            self.expect("most")?;
            Ok(Form::AtMost {
                count: self.count()?,
                trigger: self.events()?,
                within: self.within()?,
            })
        } else if self.eat("never") {
            self.never()
        } else {
            self.recurring()
        }
    }

    /// Forms 1, 2 and 3.
    fn every(&mut self) -> Result<Form> {
        let trigger = self.events()?;
        self.expect("is")?;
        if self.eat("preceded") {
            self.expect("by")?;
            return Ok(Form::Preceded {
                trigger,
                cause: self.events()?,
                within: self.within()?,
            });
        } else if !self.eat("followed") {
            return Err(self.expected("`followed` or `preceded`"));
        }
        self.expect("by")?;
        let reply = self.events()?;
        let (earliest, latest) = if self.eat("between") {
            let (earliest, latest) = self.two_durations("and")?;
            if earliest.time > latest.time {
                let error = Error::invalid("the first time is longer than the second");
                return Err(self.at(&earliest.span, error));
            }
            (Some(earliest), latest)
        } else if self.eat("within") {
            (None, self.duration()?)
        } else {
            return Err(self.expected("`within` or `between`"));
        };
        Ok(Form::Followed {
            trigger,
            reply,
            earliest,
            latest,
        })
    }

    /// Forms 6, 7 and 8.
    fn recurring(&mut self) -> Result<Form> {
        let trigger = self.events()?;
        if self.eat("every") {
            let (period, jitter) = self.two_durations("±")?;
            let longest = Time::from_ticks(period.time.ticks() + jitter.time.ticks());
            self.check_constant(longest, &(period.span.start..jitter.span.end))?;
            return Ok(Form::Periodic {
                trigger,
                period,
                jitter,
            });
        } else if !self.eat("at") {
            return Err(self.expected("`at least` or `every`"));
        }
        self.expect("least")?;
        if self.eat("every") {
            let within = self.duration()?;
            return Ok(Form::Recurs { trigger, within });
        }
        let gap = self.duration()?;
        self.expect("apart")?;
        Ok(Form::Apart { trigger, gap })
    }

    /// Form 9.
    fn never(&mut self) -> Result<Form> {
        let (mut steps, mut total) = (Vec::new(), 0);
        while steps.is_empty() || self.eat("then") {
            let step = self.next;
            let (events, times) = (self.events()?, self.times()?);
            steps.push((events, times));
            total += times;
            if total > limits::STEPS {
                let message = format!("a requirement has at most {} steps", limits::STEPS);
                return Err(self.at(&self.tokens[step].span, Error::limit(message)));
            }
        }
        if total < 2 {
            return Err(self.expected("`then` and a second step, or a count such as `3 times`"));
        }
        let within = self.within()?;
        let without = self.eat("without").then(|| self.events()).transpose()?;
        Ok(Form::Never {
            steps,
            within,
            without: without.unwrap_or_default(),
        })
    }

    /// `5 times`, or 1 if there is no number.
    fn times(&mut self) -> Result<usize> {
        if !self.peek().is_some_and(starts_with_digit) {
            return Ok(1);
        }
        let count = self.count()?;
        if count.value == 0 {
            return Err(self.at(&count.span, Error::invalid("a step comes 1 or more times")));
        }
        self.expect("times").map(|()| count.value)
    }

    fn per(&mut self) -> Result<Vec<Spanned<String>>> {
        let mut fields = Vec::new();
        while self.eat(if fields.is_empty() { "per" } else { "," }) {
            fields.push(self.name("a column, a JSON key or a named group")?);
        }
        Ok(fields)
    }

    fn events(&mut self) -> Result<Events> {
        let mut events = Events::default();
        while events.0.is_empty() || self.eat("or") {
            let name = self.name("an event's name")?;
            if ["_", "$"].contains(&name.value.as_str()) {
                let message = format!("a requirement cannot name {}", quote(&name.value));
                return Err(self.at(&name.span, Error::invalid(message)));
            } else if !events.contains(&name.value) {
                events.0.push(name);
            }
        }
        Ok(events)
    }

    fn name(&mut self, what: &str) -> Result<Spanned<String>> {
        let Some(Token { kind, text, span }) = self.peek() else {
            return Err(self.expected(what));
        };
        let fault = match kind {
            Kind::Keyword("," | "±") => return Err(self.expected(what)),
            Kind::Keyword(_) => format!(
                "expected {what}, found {}, a word of the language: as a name, it goes in quotes",
                quote(text)
            ),
            Kind::Bare if !lexer::is_bare(text) => {
                format!("{} has signs: as a name, it goes in quotes", quote(text))
            }
            Kind::Quoted if text.is_empty() => "the name is empty".to_owned(),
            Kind::Bare | Kind::Quoted => {
                self.next += 1;
                let (value, span) = (text.clone(), span.clone());
                return Ok(Spanned { value, span });
            }
        };
        Err(self.at(span, Error::invalid(format!("{fault}; {}", self.nearest()))))
    }

    fn count(&mut self) -> Result<Spanned<usize>> {
        let is_whole = |token: &&Token| token.text.bytes().all(|byte| byte.is_ascii_digit());
        let token = self.peek().filter(|token| starts_with_digit(token));
        let token = token.filter(is_whole);
        let Token { text, span, .. } = token.ok_or_else(|| self.expected("a whole number"))?;
        self.next += 1;
        let count = text.parse().ok().filter(|&count| count <= limits::STEPS);
        let too_large = || Error::limit(format!("a count is at most {}", limits::STEPS));
        Ok(Spanned {
            value: count.ok_or_else(|| self.at(span, too_large()))?,
            span: span.clone(),
        })
    }

    fn within(&mut self) -> Result<Duration> {
        self.expect("within")?;
        self.duration()
    }

    fn duration(&mut self) -> Result<Duration> {
        let quantity = self.quantity()?;
        self.convert(quantity, None)
    }

    /// Two times with `keyword` between them. If only one has a unit, it is that of both.
    fn two_durations(&mut self, keyword: &'static str) -> Result<(Duration, Duration)> {
        let first = self.quantity()?;
        self.expect(keyword)?;
        let second = self.quantity()?;
        let unit = first.unit.or(second.unit);
        Ok((self.convert(first, unit)?, self.convert(second, unit)?))
    }

    fn quantity(&mut self) -> Result<Quantity<'a>> {
        let token = self.peek().filter(|token| starts_with_digit(token));
        let token = token.ok_or_else(|| self.expected("a time, such as `2 s`"))?;
        self.next += 1;
        let number = token.text.trim_end_matches(char::is_alphabetic);
        let mut span = token.span.clone();
        let mut unit = (number.len() < token.text.len()).then(|| &token.text[number.len()..]);
        match self.peek() {
            Some(next) if next.kind == Kind::Bare && unit.is_none() => {
                self.next += 1;
                (unit, span.end) = (Some(next.text.as_str()), next.span.end);
            }
            Some(next) if next.kind == Kind::Keyword(",") && next.span.start == span.end => {
                let advice = "write a number with a decimal point and no commas, such as `0.5`";
                return Err(self.at(&span, Error::invalid(advice)));
            }
            _ => {}
        }
        let unit = unit.map(|word| {
            Unit::named(word).ok_or_else(|| {
                let (found, units, nearest) = (quote(word), Unit::LIST, self.nearest());
                let message = format!("{found} is not a unit: use {units}; {nearest}");
                self.at(&(span.end - word.len()..span.end), Error::invalid(message))
            })
        });
        let unit = unit.transpose()?;
        Ok(Quantity { number, unit, span })
    }

    fn convert(&self, quantity: Quantity<'_>, usual: Option<Unit>) -> Result<Duration> {
        let Quantity { number, unit, span } = quantity;
        let unit = unit.or(usual);
        let time = unit.map_or_else(|| number.parse(), |unit| unit.seconds(number));
        let time = time.map_err(|error| self.at(&span, error))?;
        self.check_constant(time, &span)?;
        Ok(Duration { time, unit, span })
    }

    fn check_constant(&self, time: Time, span: &Range<usize>) -> Result<()> {
        if time > Time::MAX_CONSTANT {
            let (written, most) = (quote(&self.line[span.clone()]), Time::MAX_CONSTANT);
            let message = format!("{written} is too large: a time is at most {most}");
            return Err(self.at(span, Error::limit(message)));
        }
        Ok(())
    }

    fn peek(&self) -> Option<&'a Token> {
        self.tokens.get(self.next)
    }

    fn eat(&mut self, keyword: &'static str) -> bool {
        let found = self.peek().map(|token| token.kind) == Some(Kind::Keyword(keyword));
        self.next += usize::from(found);
        found
    }

    fn expect(&mut self, keyword: &'static str) -> Result<()> {
        if self.eat(keyword) {
            Ok(())
        } else {
            Err(self.expected(&quote(keyword)))
        }
    }

    fn expected(&self, what: &str) -> Error {
        let end = self.tokens.last().map_or(0, |last| last.span.end);
        let span = self.peek().map_or(end..end, |token| token.span.clone());
        let found = match &self.line[span.clone()] {
            "" => "the end of the sentence".to_owned(),
            written => quote(written),
        };
        let message = format!("expected {what}, found {found}; {}", self.nearest());
        self.at(&span, Error::invalid(message))
    }

    fn nearest(&self) -> String {
        let unquoted = self
            .tokens
            .iter()
            .filter(|token| token.kind != Kind::Quoted);
        let words: Vec<String> = unquoted.map(|token| token.text.to_lowercase()).collect();
        format!("the nearest form is `{}`", forms::nearest(&words).form)
    }

    fn at(&self, span: &Range<usize>, error: Error) -> Error {
        error.at_offset(self.line, span.start)
    }
}

fn starts_with_digit(token: &Token) -> bool {
    let digits = token.text.strip_prefix('.').unwrap_or(&token.text);
    token.kind == Kind::Bare && digits.starts_with(|c: char| c.is_ascii_digit())
}
