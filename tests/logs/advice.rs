//! An error offers every remedy that works and no other, and following one gives the right times.

use crate::support::{options, spell};
use tickmatch::internals::error::{cause, remedies};
use tickmatch::internals::log;
use tickmatch::internals::remedy::{Change, Setting, Value};

/// Each remedy for `text` as flags, with the word that following it gives.
fn offers(text: &str, flags: &str) -> Vec<(String, String)> {
    let error = log::read(text.as_bytes(), &options(flags), &[]).expect_err(text);
    assert!(!error.message().contains("--"), "{error}");
    let follow = |changes: &[Change]| {
        let (mut options, mut said) = (options(flags), Vec::new());
        for change in changes {
            said.push(match &change.value {
                Value::To(value) => format!("{}={value}", change.setting.name()),
                _ => change.setting.name().to_owned(),
            });
            assert!(options.apply(&match (change.setting, &change.value) {
                (Setting::Rule, Value::Chosen) => Setting::Rule.to("a=."),
                (Setting::Threshold, Value::Chosen) => Setting::Threshold.to("1"),
                (Setting::EventColumn, Value::Chosen) => Setting::EventColumn.to("x"),
                _ => change.clone(),
            }));
        }
        let read = log::read(text.as_bytes(), &options, &[]);
        (
            said.join(" "),
            spell(&read.unwrap_or_else(|error| panic!("{text}: {error}")).0),
        )
    };
    remedies(&error)
        .iter()
        .map(|remedy| follow(&remedy.changes))
        .collect()
}

#[test]
fn each_remedy_leads_to_the_right_times() {
    /// The flags of each remedy, with the word that it gives.
    type Offers = &'static [(&'static str, &'static str)];
    let cases: &[(&str, &str, Offers)] = &[
        (
            "a 1700000000123\n",
            "",
            &[("time_unit=ms", "a 1700000000.123")],
        ),
        (
            "a 1700000000123456\n",
            "",
            &[("time_unit=us", "a 1700000000.123456")],
        ),
        (
            "time_us,event\n895000000100,a\n",
            "",
            &[("time_unit=us", "a 895000.0001")],
        ),
        (
            "a 895000000100\n",
            "",
            &[
                ("time_unit=ms", "a 895000000.1"),
                ("time_unit=us", "a 895000.0001"),
                ("time_unit=ns", "a 895.0000001"),
            ],
        ),
        (
            "24/03/05 10:00:01,a\n",
            "",
            &[
                ("time_format=%y/%m/%d %H:%M:%S%.f", "a 1709632801"),
                ("time_format=%d/%m/%y %H:%M:%S%.f", "a 1111658401"),
            ],
        ),
        (
            "01/02/1970,a\n",
            "",
            &[
                ("time_format=%d/%m/%Y", "a 2678400"),
                ("time_format=%m/%d/%Y", "a 86400"),
            ],
        ),
        (
            "12:30 a\n",
            "",
            &[
                ("time_format=%H:%M", "a 45000"),
                ("time_format=%M:%S%.f", "a 750"),
            ],
        ),
        (
            "a\t1,234\n",
            "",
            &[
                ("time_format=0,0", "a 1.234"),
                ("time_format=0.0", "a 1234"),
            ],
        ),
        (
            "1970-01-01 00:00:01:25 x\n",
            "--rule a=x",
            &[
                ("time_format=%Y-%m-%d %H:%M:%S:%L", "a 1.025"),
                ("time_format=%Y-%m-%d %H:%M:%S:%f", "a 1.25"),
            ],
        ),
        (
            "1970-01-01 01:59:59 CST a\n1970-01-01 03:00:01 CDT b\n",
            "",
            &[("zone=CST=-06:00", "a 28799, b 28801")],
        ),
        // A constant column is no time.
        (
            "7,1.5,2.5,a\n7,1.7,2.9,b\n7,1.8,3.5,a\n",
            "",
            &[
                ("time_column=2", "a 1.5, b 1.7, a 1.8"),
                ("time_column=3", "a 2.5, b 2.9, a 3.5"),
            ],
        ),
        ("a 2\nb 1\n", "", &[("sort", "b 1, a 2")]),
        (
            "0.0 a\n0.4 b\n0.2 a\n0.1 b\n0.3 a\n",
            "",
            &[("deltas", "a 0, b 0.4, a 0.6, b 0.7, a 1")],
        ),
        ("Run 7\na 1\nb 2\n", "", &[("skip_lines=1", "a 1, b 2")]),
        (
            "a -2500\nb 1000\n",
            "--time-unit ms",
            &[("start=-2501", "a -2.5, b 1")],
        ),
        ("a -1\nb -5\n", "", &[("sort start=-6", "b -5, a -1")]),
        (
            "t,event\n1,a\n?,b\n3,a\n",
            "",
            &[("skip_bad_rows", "a 1, a 3")],
        ),
        (
            "{\"t\":1,\"event\":\"a\"}\n{\"t\":\n{\"t\":3,\"event\":\"b\"}\n",
            "",
            &[("skip_bad_rows", "a 1, b 3")],
        ),
        (
            r#"{"x": [{"t": 1, "event": "a"}], "y": {"z": [{"t": 2, "event": "b"}]}}"#,
            "",
            &[("records=x", "a 1"), ("records=y.z", "b 2")],
        ),
        (
            "gain,5\nrate,2\nmode,fast\nwas,wann\na,1\nb,2\n",
            "",
            &[("skip_lines=3", "a 1, b 2")],
        ),
        // All that is missing comes in one remedy.
        (
            "t,x,y\n1700000002000,a,c\n1700000001000,b,d\n",
            "",
            &[
                (
                    "event_column=x time_unit=ms sort",
                    "b 1700000001, a 1700000002",
                ),
                (
                    "event_column=y time_unit=ms sort",
                    "d 1700000001, c 1700000002",
                ),
                ("rule time_unit=ms sort", "a 1700000001, a 1700000002"),
            ],
        ),
        (
            "t,v\n-0.5,3\n0.5,0\n",
            "",
            &[
                ("signal=v threshold start=-1", "high -0.5, low 0.5"),
                ("event_column=v start=-1", "3 -0.5, 0 0.5"),
            ],
        ),
    ];
    for (text, flags, expected) in cases {
        let found = offers(text, flags);
        let found: Vec<(&str, &str)> = found
            .iter()
            .map(|(flags, word)| (&**flags, &**word))
            .collect();
        assert_eq!(found, *expected, "{text}");
    }
}

#[test]
fn sorting_is_not_offered_where_it_would_mislead_or_fail() {
    for (text, words) in [
        (
            "2024-11-03 01:59:59,a\n2024-11-03 01:00:01,b\n",
            "clocks are put back",
        ),
        ("a 20:00:00\nb 19:00:00\na 05:00:00\n", "needs full dates"),
    ] {
        let error = log::read(text.as_bytes(), &options(""), &[]).unwrap_err();
        assert!(cause(&error).contains(words), "{error}");
        assert_eq!(remedies(&error), [], "{error}");
    }
}
