//! Projects: the user's work as one JSON text.
