//! The page's entry point.

fn main() {
    yew::Renderer::<tickmatch_www::App>::new().render();
}
