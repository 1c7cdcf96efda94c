mod console;
mod diagnostic;
mod ecf;
mod element;
mod guides;
mod limits;
mod markup;
#[cfg(test)]
mod mutation;
mod output;
mod paths;
mod pyxis;
mod text;
