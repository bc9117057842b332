//! UPPAAL models: what is read, what is asked, what is refused by name, and round trips.

use super::{automaton, config, meaning};
use proptest::prelude::*;
use tickmatch::internals::model::Point;
use tickmatch::internals::pattern::Parsed;
use tickmatch::internals::pattern::uppaal::{self, Choices, Question, Reading};
use tickmatch::{Error, ErrorKind};

const DECLARATIONS: &str =
    "/* clock z; */ const int N = 7, HALF = N / 2; const double FINE = HALF * 0.5;
    typedef int[0,N-1] id_t; const id_t ONE = 1; int[0,3] n = 0, m; bool flag; int list[2] = {1, 2};
    void work(int k) { if (k > 0) { clock n; } } // chan priority
    broadcast chan go, at[3]; urgent chan hurry; clock x, x01, x1;";

/// A model whose template has the locations `idle` and `busy_a` and one transition between them.
/// Each of the arguments is put inside one of those three.
fn model(idle: &str, busy: &str, transition: &str) -> String {
    let declarations = DECLARATIONS.replace('>', "&gt;");
    format!(
        r#"<?xml version="1.0"?><!DOCTYPE nta PUBLIC '-//Uppaal Team//DTD Flat System 1.1//EN' 'flat-1_2.dtd'>
        <nta><declaration>{declarations}</declaration><template><name>T</name>
        <parameter>const int id, chan &amp;given</parameter><declaration>clock y;</declaration>
        <location id="i" x="-17" y="34"><name>idle</name>{idle}</location>
        <location id="b"><name>busy_a</name>{busy}</location><init ref="i"/>
        <transition><source ref="i"/><target ref="b"/>{transition}<nail x="1" y="2"/></transition>
        </template><system>system T;</system></nta>"#
    )
}

fn label(kind: &str, text: &str) -> String {
    format!(r#"<label kind="{kind}"><![CDATA[{text}]]></label>"#)
}

/// The labels of a transition on `go`, with one more.
fn going(kind: &str, text: &str) -> String {
    label("synchronisation", "go!") + &label(kind, text)
}

fn read(source: &str) -> Result<Parsed, Error> {
    match uppaal::read(source, &Choices::default())? {
        Reading::Automaton(parsed) => Ok(parsed),
        Reading::Question(question) => panic!("{question:?}"),
    }
}

#[test]
fn reads_channels_constants_guards_and_resets() {
    for (labels, expected) in [
        (
            going("guard", "x <= N && (2 * HALF - 1 < y and true)"),
            "go, x <= 7, y > 5",
        ),
        (
            going("guard", "x == FINE, y >= -(1 - N) % 4 // why"),
            "go, x == 1.5, y >= 2",
        ),
        (
            going("assignment", "x := 0,\ny = N - 7"),
            "go / x := 0, y := 0",
        ),
        (going("guard", "x01 < 1 && x1 < 2"), "go, x01_ < 1, x1 < 2"),
        (going("comments", "n++"), "go"),
        (label("synchronisation", "at[ONE + 1] ?"), "at[2]"),
        (label("synchronisation", "given?"), "given"),
    ] {
        let automaton = read(&model("", "", &labels)).expect(&labels).automaton;
        assert_eq!(
            meaning(&automaton),
            [
                &format!("idle>busy_a {expected}"),
                "init idle",
                "match busy_a"
            ]
        );
        assert_eq!(automaton.states[0].position, Some(Point { x: -17, y: 34 }));
    }
}

#[test]
fn invariants_bound_leaving_arriving_and_the_end() {
    let (idle, busy) = (
        label("invariant", "x <= 5"),
        label("invariant", "x < 9 && y <= N"),
    );
    let automaton = read(&model(&idle, &busy, &going("assignment", "x = 0")))
        .unwrap()
        .automaton;
    let expected = [
        "busy_a>end $, x < 9, y <= 7",
        "idle>busy_a go, x <= 5, y <= 7 / x := 0",
        "init idle",
        "match end",
    ];
    assert_eq!(meaning(&automaton), expected);
}

#[test]
fn refuses_by_name_what_a_pattern_cannot_express() {
    let go = label("synchronisation", "go!");
    let in_transition = [
        (going("guard", "n < 2"), "the integer variable `n`"),
        (going("guard", "flag"), "the Boolean variable `flag`"),
        (going("guard", "x - y < 2"), "the clock difference `x - y`"),
        (going("guard", "x < y"), "the clock difference"),
        (going("guard", "x + 1 < 2"), "arithmetic on the clock `x`"),
        (going("guard", "x < 1 || x > 2"), "the disjunction"),
        (going("guard", "x != 1"), "the negation"),
        (going("guard", "x < id"), "the template parameter `id`"),
        (going("guard", "x < list[0]"), "the array `list`"),
        (going("guard", "z < 1"), "`z` is not declared"),
        (going("guard", "x < 1 / 0"), "by zero"),
        (going("guard", "x > -1"), "from 0 to"),
        (going("assignment", "x = 2"), "setting the clock `x` to 2"),
        (
            going("assignment", "x = 0, m++"),
            "the integer variable `m`",
        ),
        (going("assignment", "work(1)"), "the function `work`"),
        (going("select", "i : id_t"), "a selection"),
        (
            label("synchronisation", "hurry!"),
            "the urgent channel `hurry`",
        ),
        (label("guard", "x < 1"), "no synchronisation"),
        (
            go.clone() + r#"<label kind="guard">&secret;</label>"#,
            "the entity `&secret;`",
        ),
        (go.clone() + "<label>", "malformed"),
    ];
    let in_location = [
        ("<urgent/>".to_owned(), "the urgent location `idle`"),
        ("<committed/>".to_owned(), "the committed location `idle`"),
        (label("invariant", "x' == 0"), "a clock rate"),
        (label("invariant", "x >= 1"), "upper bound"),
    ];
    let cases = (in_transition
        .map(|(labels, cause)| (model("", "", &labels), cause, 9))
        .into_iter())
    .chain(in_location.map(|(inside, cause)| (model(&inside, "", &go), cause, 7)));
    for (source, cause, line) in cases {
        let error = read(&source).unwrap_err();
        assert!(
            error.message().contains(cause) && error.line() == Some(line),
            "{cause}: {error}"
        );
    }
}

#[test]
fn a_model_that_declares_no_clock_may_still_use_one() {
    let source = model("", "", &going("guard", "t < N")).replace("clock ", "int ");
    let parsed = read(&source).unwrap();
    assert_eq!(meaning(&parsed.automaton)[0], "idle>busy_a go, t < 7");
    assert!(
        parsed.warnings[0]
            .message
            .ends_with("taken for clocks: `t`")
    );
}

#[test]
fn an_entity_is_never_expanded() {
    let source = model("", "", &going("guard", "x < 1"))
        .replace("'flat-1_2.dtd'>", "'flat-1_2.dtd' [<!ENTITY name 'idle'>]>")
        .replace(">idle<", ">&name;<");
    assert!(read(&source).unwrap_err().message().contains("`&name;`"));
}

#[test]
fn asks_for_the_template_and_the_accepting_locations() {
    let other = "<template><name>U</name></template><system>";
    let source = model("", "", &going("guard", ""))
        .replace("busy_a", "busy")
        .replace("<system>", other);
    let ask = |template: Option<&str>, accepting: &[&str]| {
        let choices = Choices {
            template: template.map(String::from),
            accepting: accepting.iter().copied().map(String::from).collect(),
        };
        uppaal::read(&source, &choices)
    };
    let names = |names: [&str; 2]| names.map(String::from).to_vec();
    assert_eq!(
        ask(None, &[]),
        Ok(Reading::Question(Question::Template(names(["T", "U"]))))
    );
    assert_eq!(
        ask(Some("T"), &[]),
        Ok(Reading::Question(Question::Accepting(names([
            "idle", "busy"
        ]))))
    );
    assert!(
        ask(Some("V"), &[])
            .unwrap_err()
            .message()
            .contains("there are `T`, `U`")
    );
    assert!(
        ask(Some("T"), &["done"])
            .unwrap_err()
            .message()
            .contains("no location is called `done`")
    );
    let Ok(Reading::Automaton(parsed)) = ask(Some("T"), &["busy"]) else {
        panic!("every question is answered")
    };
    assert_eq!(
        meaning(&parsed.automaton),
        ["idle>busy go", "init idle", "match busy"]
    );
}

#[test]
#[cfg(feature = "cli")]
fn the_command_names_the_flag_that_answers_each_question() {
    let run = |flags: &str| super::command::tickmatch(flags, "ping 1\npong 2\n");
    for (flags, advice) in [
        (
            "-f examples/reply.xml",
            "--template with one of `Late`, `Prompt`",
        ),
        (
            "-f examples/reply.xml --template Prompt",
            "--accepting with some of `idle`, `waiting`, `answered`",
        ),
        ("-f examples/first.dot --template Late", "not XML"),
    ] {
        let refused = run(flags);
        assert!(
            refused.status == Some(2) && refused.stderr.contains(advice),
            "{}",
            refused.stderr
        );
    }
    let exported = run("-e a[^b]%(<1) --uppaal").success();
    let as_dot = run("-e a[^b]%(<1) --dot").success();
    assert_eq!(read(&exported).unwrap().automaton, super::read(&as_dot));
}

#[test]
fn a_short_model_cannot_ask_for_too_much() {
    let transition = r#"<transition><source ref="i"/><target ref="i"/><label kind="synchronisation">go</label></transition>"#;
    let long = "y".repeat(250);
    let invariant = label(
        "invariant",
        &(format!("{long} < 1 && ").repeat(1000) + "true"),
    );
    for source in [
        "<nta>".repeat(100_000),
        model("", "", &going("guard", &"(".repeat(100_000))),
        model("", "", &going("guard", "x < 1000000000 * 1000000000")),
        model(&invariant, "", &going("guard", ""))
            .replace("clock y;", &format!("clock {long};"))
            .replace("</template>", &(transition.repeat(300) + "</template>")),
    ] {
        assert_eq!(read(&source).unwrap_err().kind(), ErrorKind::Limit);
    }
}

#[test]
fn a_plain_automaton_is_exported_with_nothing_to_record() {
    let automaton = super::read(
        r#"digraph { a [init=1 pos="0,0"] b_a [match=1 pos="99,0"] a -> b_a [label=go guard="x<1, y>2" reset=x] }"#,
    );
    let xml = uppaal::write(&automaton);
    assert!(
        !xml.contains("tickmatch") && xml.contains(">x &lt; 1 &amp;&amp; y &gt; 2<"),
        "{xml}"
    );
}

proptest! {
    #![proptest_config(config(500))]

    #[test]
    fn an_export_comes_back_unchanged(automaton in automaton()) {
        let parsed = read(&uppaal::write(&automaton))?;
        prop_assert_eq!((parsed.automaton, parsed.warnings), (automaton, Vec::new()));
    }
}
