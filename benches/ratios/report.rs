//! Timing, and tables.

use crate::Result;
use std::time::Instant;

/// The least of several timings that `measure` returns, in ms. Noise only ever adds time. Slow work gets fewer rounds.
pub fn least(mut measure: impl FnMut() -> Result<f64>) -> Result<f64> {
    let (began, mut least) = (Instant::now(), f64::INFINITY);
    for _ in 0..15 {
        least = least.min(measure()?);
        if began.elapsed().as_secs() >= 5 {
            break;
        }
    }
    Ok(least)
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
