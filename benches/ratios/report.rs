//! Timing, and tables.

use crate::Result;
use std::time::{Duration, Instant};

const ROUNDS: usize = 15;
/// A contender that has run for this long in all gets no more rounds.
const ENOUGH: Duration = Duration::from_secs(5);

/// One round of a measurement, in ms. It is infinite for a peer that gives no answer.
pub type Contender<'a> = Box<dyn FnMut() -> Result<f64> + 'a>;

/// The least timing of each contender, as noise only ever adds time. They take turns, so that a
/// slow spell of the machine falls on all of them.
pub fn least_of(mut contenders: Vec<Contender<'_>>) -> Result<Vec<f64>> {
    let mut results = vec![(f64::INFINITY, Duration::ZERO); contenders.len()];
    for _ in 0..ROUNDS {
        for (measure, (least, spent)) in contenders.iter_mut().zip(&mut results) {
            if *spent < ENOUGH {
                let began = Instant::now();
                *least = least.min(measure()?);
                *spent += began.elapsed();
            }
        }
    }
    Ok(results.into_iter().map(|(least, _)| least).collect())
}

pub fn least(measure: impl FnMut() -> Result<f64>) -> Result<f64> {
    Ok(least_of(vec![Box::new(measure)])?[0])
}

/// The result of `work`, and the ms that it took.
pub fn timed<T>(work: impl FnOnce() -> Result<T>) -> Result<(T, f64)> {
    let began = Instant::now();
    let result = std::hint::black_box(work()?);
    Ok((result, began.elapsed().as_secs_f64() * 1e3))
}

pub fn heading(title: &str, columns: &[&str]) {
    println!(
        "\n### {title}\n\n| {} |\n|{}",
        columns.join(" | "),
        " --- |".repeat(columns.len())
    );
}

pub fn row(cells: &[String]) {
    println!("| {} |", cells.join(" | "));
}

fn rounded(value: f64) -> String {
    let decimals = [100.0, 10.0, 0.1]
        .iter()
        .position(|&least| value >= least)
        .unwrap_or(3);
    format!("{value:.decimals$}")
}

pub fn ms(value: f64) -> String {
    format!("{} ms", rounded(value))
}

pub fn ratio(over: f64, under: f64) -> String {
    format!("{}×", rounded(over / under))
}

pub fn megabytes(bytes: f64) -> String {
    format!("{} MB", rounded(bytes / 1e6))
}
