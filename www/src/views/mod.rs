//! The components. They hold no matching logic: they show the document and the worker's answers.

mod bench;
mod charts;
mod editor;
mod panels;
mod shell;
mod teach;
mod widgets;
mod word;
mod words;
mod workbench;

pub use shell::App;
