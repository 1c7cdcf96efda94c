mod console;
mod diagnostic;
mod element;
mod limits;
mod markup;
mod output;
mod paths;
mod text;
