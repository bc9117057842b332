//! The rules that clicks on kinds of line write.
//!
//! The rules are all the state that there is. A kind is named if one of them is the very rule that it
//! would write, so rules that were typed stand beside these, and are left alone.

use tickmatch::internals::log::{LineKind, Options, Part, Rule, rule_groups};

/// The rules, seen through the kinds of line that a log has.
#[derive(Clone, Debug, PartialEq)]
pub struct Naming {
    pub rules: Vec<Rule>,
    /// The name of the group that the kinds' rules capture.
    pub key: Option<String>,
}

impl Naming {
    pub fn of(options: &Options, kinds: &[LineKind]) -> Naming {
        let rules = options.rules.clone();
        let is_captured = |group: &String| {
            kinds
                .iter()
                .any(|kind| matches!(kind.rule_in(&rules, Some(group)), Some((_, Some(_)))))
        };
        Naming {
            key: rule_groups(&rules).into_iter().find(is_captured),
            rules,
        }
    }

    /// The index of the kind's rule, and the part that is its key.
    pub fn find(&self, kind: &LineKind) -> Option<(usize, Option<usize>)> {
        kind.rule_in(&self.rules, self.key.as_deref())
    }

    /// Names a kind as an event, or takes its name away. If it has a part like the key, that is captured.
    pub fn toggle(&mut self, kind: &LineKind) {
        match self.find(kind) {
            Some((index, _)) => _ = self.rules.remove(index),
            None => self.write(
                kind,
                None,
                self.key.as_deref().and_then(|key| part_called(kind, key)),
            ),
        }
    }

    /// Makes a masked part of `kind` the key, or no longer the key. The other kinds that are named
    /// follow with their parts of the same name.
    pub fn toggle_key(&mut self, kinds: &[LineKind], kind: &LineKind, part: usize) {
        let Some(Part::Masked { name, .. }) = kind.parts.get(part) else {
            return;
        };
        let found = self.find(kind);
        let others = kinds.iter().filter(|other| *other != kind);
        let others = Vec::from_iter(others.filter_map(|other| Some((other, self.find(other)?))));
        let (was_key, had_key) = found.map_or((false, false), |(_, key)| {
            (key == Some(part), key.is_some())
        });
        // A kind without a part of the key's name joins the key with whichever part the user points at.
        let joins = !had_key
            && self
                .key
                .as_deref()
                .is_some_and(|key| part_called(kind, key).is_none());
        if !joins {
            self.key = (!was_key).then(|| name.clone());
            for (other, (index, _)) in others {
                self.write(
                    other,
                    Some(index),
                    self.key.as_deref().and_then(|key| part_called(other, key)),
                );
            }
        }
        self.write(
            kind,
            found.map(|(index, _)| index),
            (!was_key).then_some(part),
        );
    }

    fn write(&mut self, kind: &LineKind, index: Option<usize>, part: Option<usize>) {
        let pattern = kind.pattern(part.zip(self.key.as_deref()));
        match index {
            Some(index) => self.rules[index].pattern = pattern,
            None => self.rules.push(Rule {
                name: kind.name.clone(),
                pattern,
            }),
        }
    }
}

fn part_called(kind: &LineKind, key: &str) -> Option<usize> {
    kind.parts
        .iter()
        .position(|part| matches!(part, Part::Masked { name, .. } if name == key))
}

#[cfg(test)]
mod tests {
    use super::*;
    use tickmatch::internals::log::line_kinds;

    #[test]
    fn one_key_runs_through_all_the_kinds_that_are_named() {
        let kinds = line_kinds(
            [
                "denied user 7 from 10.0.0.1",
                "granted user 7 from 10.0.0.1",
                "locked account 7",
            ],
            10,
        );
        let [denied, granted, locked] = &kinds[..] else {
            panic!("{kinds:?}")
        };
        let typed: Rule = "mine=(?<level>WARN)".parse().unwrap();
        let mut options = Options {
            rules: vec![typed.clone()],
            ..Options::default()
        };
        let mut click = |act: &dyn Fn(&mut Naming)| {
            let mut naming = Naming::of(&options, &kinds);
            act(&mut naming);
            options.rules = naming.rules;
            let naming = Naming::of(&options, &kinds);
            (
                naming.key.clone(),
                Vec::from_iter(
                    kinds
                        .iter()
                        .map(|kind| naming.find(kind).map(|(_, key)| key)),
                ),
            )
        };
        let key = |name: &str| Some(name.to_owned());
        assert_eq!(
            click(&|naming| naming.toggle(denied)),
            (None, vec![Some(None), None, None])
        );
        assert_eq!(
            click(&|naming| naming.toggle_key(&kinds, granted, 8)),
            (key("address"), vec![Some(Some(8)), Some(Some(8)), None])
        );
        assert_eq!(
            click(&|naming| naming.toggle_key(&kinds, denied, 4)),
            (key("user"), vec![Some(Some(4)), Some(Some(4)), None])
        );
        assert_eq!(
            click(&|naming| naming.toggle_key(&kinds, locked, 4)),
            (key("user"), vec![Some(Some(4)); 3])
        );
        assert_eq!(
            click(&|naming| naming.toggle_key(&kinds, locked, 4)),
            (None, vec![Some(None); 3])
        );
        assert_eq!(options.rules[0], typed);
    }
}
