//! The charts of the Check view. Like the others, each is a pure function from data to a scene.

pub mod forms;
pub mod histogram;
pub mod timeline;
