//! The controls that say how to read a log: one for each of the engine's reading options.

use crate::browser::value_of;
use crate::views::remedies::control;
use crate::views::widgets::{checkbox, select, text_field};
use tickmatch::internals::error::Error;
use tickmatch::internals::log::{Options, Preview, Signal, TimeUnit};
use tickmatch::internals::remedy::Setting;
use yew::prelude::*;

const OFFERED_COLUMNS: usize = 200;
/// Lines that were not recognised as a table may still be one, so this many columns are offered by number.
const NUMBERED_COLUMNS: usize = 12;

/// The options as the controls hold them, with the lists as text that may be half typed.
#[derive(Clone, Debug, PartialEq)]
pub struct Draft {
    options: Options,
    rules: String,
    zones: String,
    /// Set from when a signal is chosen until its extremes are known.
    pub lacks_threshold: bool,
}

impl Draft {
    pub fn new(options: Options) -> Draft {
        let rules = (options.rules.iter()).map(|rule| format!("{}={}\n", rule.name, rule.pattern));
        Draft {
            rules: rules.collect(),
            zones: options.zones.join(", "),
            options,
            lacks_threshold: false,
        }
    }

    #[must_use]
    pub fn with_threshold(&self, threshold: String) -> Draft {
        let mut draft = Draft {
            lacks_threshold: false,
            ..self.clone()
        };
        draft
            .options
            .signal
            .iter_mut()
            .for_each(|signal| signal.threshold.clone_from(&threshold));
        draft
    }

    /// The options, and the error in the first rule that had to be left out of them.
    pub fn options(&self) -> (Options, Option<Error>) {
        let (mut rules, mut error) = (Vec::new(), None);
        for line in self.rules.lines().filter(|line| !line.trim().is_empty()) {
            match line.parse() {
                Ok(rule) => rules.push(rule),
                Err(wrong) => error = error.or(Some(wrong)),
            }
        }
        let zones = self
            .zones
            .split(',')
            .map(str::trim)
            .filter(|zone| !zone.is_empty());
        let options = Options {
            rules,
            zones: zones.map(str::to_owned).collect(),
            ..self.options.clone()
        };
        (options, error)
    }
}

struct Controls<'a> {
    draft: &'a UseStateHandle<Draft>,
    preview: &'a Preview,
}

impl Controls<'_> {
    fn change<T: 'static>(&self, apply: impl Fn(&mut Draft, T) + 'static) -> Callback<T> {
        let draft = self.draft.clone();
        Callback::from(move |value| {
            let mut changed = (*draft).clone();
            apply(&mut changed, value);
            draft.set(changed);
        })
    }

    fn option<T: 'static>(&self, apply: impl Fn(&mut Options, T) + 'static) -> Callback<T> {
        self.change(move |draft, value| apply(&mut draft.options, value))
    }

    fn column(
        &self,
        label: &'static str,
        none: &str,
        chosen: Option<&String>,
        apply: fn(&mut Draft, Option<String>),
    ) -> Html {
        let mut names: Vec<String> = if self.preview.raw || self.preview.columns.is_empty() {
            (1..=NUMBERED_COLUMNS)
                .map(|number| number.to_string())
                .collect()
        } else {
            self.preview
                .columns
                .iter()
                .take(OFFERED_COLUMNS)
                .cloned()
                .collect()
        };
        names.extend(chosen.filter(|chosen| !names.contains(chosen)).cloned());
        let named = names.into_iter().map(|name| (Some(name.clone()), name));
        let choices = [(None, none.to_owned())].into_iter().chain(named);
        select(
            label,
            choices.collect(),
            &chosen.cloned(),
            self.change(apply),
        )
    }

    fn text(
        &self,
        setting: Setting,
        placeholder: &'static str,
        field: fn(&mut Options) -> &mut Option<String>,
    ) -> Html {
        let value = field(&mut self.draft.options.clone())
            .take()
            .unwrap_or_default();
        let oninput = self.option(move |options, text: String| {
            *field(options) = Some(text).filter(|text| !text.is_empty())
        });
        text_field(control(setting), value, placeholder, oninput)
    }

    fn switch(&self, setting: Setting, field: fn(&mut Options) -> &mut bool) -> Html {
        let is_on = *field(&mut self.draft.options.clone());
        checkbox(
            control(setting),
            is_on,
            self.option(move |options, on| *field(options) = on),
        )
    }
}

pub fn controls(draft: &UseStateHandle<Draft>, preview: &Preview) -> Html {
    let (make, options) = (Controls { draft, preview }, &draft.options);
    let units = [(None, "as written".to_owned())]
        .into_iter()
        .chain(TimeUnit::ALL.map(|unit| (Some(unit), format!("{unit} → seconds"))));
    let skipped_lines = Some(options.skip_lines)
        .filter(|&lines| lines > 0)
        .map(|lines| lines.to_string());
    let set_rules = make.change(|draft, text| draft.rules = text);
    html! {
        <>
            <div class="controls">
                {make.column(control(Setting::TimeColumn), "guess", options.time_columns.first(), |draft, name| draft.options.time_columns = name.into_iter().collect())}
                if !options.time_columns.is_empty() {
                    {make.column("Time of day, if apart", "none", options.time_columns.get(1), |draft, name| _ = draft.options.time_columns.splice(1.., name))}
                }
                {make.column(control(Setting::EventColumn), "guess", options.event_column.as_ref(), |draft, name| draft.options.event_column = name)}
                {select(control(Setting::TimeUnit), units.collect(), &options.time_unit, make.option(|options, unit| options.time_unit = unit))}
                {make.text(Setting::TimeFormat, "%d/%m/%Y %H:%M:%S", |options| &mut options.time_format)}
                {text_field(control(Setting::Zone), draft.zones.clone(), "CST=-06:00", make.change(|draft, text| draft.zones = text))}
                {make.text(Setting::Start, "0", |options| &mut options.start)}
                {text_field(control(Setting::SkipLines), skipped_lines.unwrap_or_default(), "0", make.option(|options, text: String| {
                    // What is no number leaves the field as it was.
                    options.skip_lines = if text.is_empty() { 0 } else { text.parse().unwrap_or(options.skip_lines) };
                }))}
                {make.text(Setting::Records, "data.events", |options| &mut options.records)}
                {make.column(control(Setting::Signal), "none", options.signal.as_ref().map(|signal| &signal.column), |draft, name| {
                    draft.lacks_threshold = name.is_some();
                    draft.options.signal = name.map(|column| Signal { column, threshold: "0".to_owned() });
                })}
                if let Some(signal) = &options.signal {
                    {text_field(control(Setting::Threshold), signal.threshold.clone(), "40", make.change(|draft, text| *draft = draft.with_threshold(text)))}
                }
            </div>
            <div class="switches">
                {make.switch(Setting::Sort, |options| &mut options.sort)}
                {make.switch(Setting::Deltas, |options| &mut options.deltas)}
                {make.switch(Setting::SkipBadRows, |options| &mut options.skip_bad_rows)}
                {make.switch(Setting::IgnoreOthers, |options| &mut options.ignore_others)}
            </div>
            <label class="field"><span>{control(Setting::Rule)}{" that name each line’s event, as NAME=REGEX on each line"}</span>
                <textarea rows="2" spellcheck="false" placeholder="fail=bad password" value={draft.rules.clone()} oninput={set_rules.reform(|event: InputEvent| value_of(&event))} />
            </label>
        </>
    }
}
