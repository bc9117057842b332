//! The pages of the Learn view, and their names in the fragment of a link.

use super::LESSONS;
use super::exercises::EXERCISES;

const PREFIX: &str = "#learn";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Contents,
    Step { lesson: usize, step: usize },
    Exercise(usize),
}

impl Place {
    pub const FIRST: Place = Place::Step { lesson: 0, step: 0 };

    /// Every step and then every exercise, in the order in which a student meets them.
    pub fn course() -> impl Iterator<Item = Place> {
        let steps = LESSONS.iter().enumerate().flat_map(|(lesson, content)| {
            (0..content.steps.len()).map(move |step| Place::Step { lesson, step })
        });
        steps.chain((0..EXERCISES.len()).map(Place::Exercise))
    }

    pub fn next(self) -> Option<Place> {
        Place::course().skip_while(|&place| place != self).nth(1)
    }

    pub fn previous(self) -> Option<Place> {
        Place::course().take_while(|&place| place != self).last()
    }

    pub fn fragment(self) -> String {
        match self {
            Place::Contents => PREFIX.to_owned(),
            Place::Step { lesson, step } => {
                format!("{PREFIX}/{}/{}", LESSONS[lesson].name, step + 1)
            }
            Place::Exercise(exercise) => format!("{PREFIX}/exercise/{}", EXERCISES[exercise].name),
        }
    }

    /// The place that a fragment names; `None` if it is not one of Learn's. A step that does not exist
    /// leads to the start of its lesson, and anything else that is unknown to the contents.
    pub fn of_fragment(fragment: &str) -> Option<Place> {
        let path = fragment.strip_prefix(PREFIX)?;
        if !path.is_empty() && !path.starts_with('/') {
            return None;
        }
        let name = path.split('/').nth(1);
        let lesson = LESSONS.iter().position(|lesson| Some(lesson.name) == name);
        let exact = Place::course().find(|place| place.fragment() == fragment);
        let near = lesson.map(|lesson| Place::Step { lesson, step: 0 });
        Some(exact.or(near).unwrap_or(Place::Contents))
    }
}
