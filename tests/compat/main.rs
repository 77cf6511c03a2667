//! Programs as users write them, which every later release must still build and run.
//!
//! Add modules here freely, but never edit one: a change that breaks it breaks users too.

mod calculator;
mod configuration;
mod contextual;
mod editor;
mod filter;
mod markers;
mod own_tokens;
mod prompt;
mod read_ahead;
mod surface;
mod top_down;
