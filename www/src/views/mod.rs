//! The components. They hold no matching logic: they show the document and the worker's answers.

mod app_context;
mod arrangement;
mod charts;
mod check;
mod choice;
mod editor;
mod explore;
mod learn;
mod model_dialog;
mod notices;
mod open;
mod panels;
mod remedies;
mod shell;
mod widgets;
mod word;
mod wording;
mod workbench;
mod workspace;

pub use shell::App;
