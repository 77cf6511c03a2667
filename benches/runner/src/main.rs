//! Every benchmark of ll1. Each prints a table in Markdown.

mod building;
mod expanding;
mod scale;
mod throughput;
mod verify;

use clap::{Parser, Subcommand};
use harness::{Result, inputs, measure};
use std::process::ExitCode;

/// Benchmarks ll1. With no command, compares its throughput with other parsers.
#[derive(Parser)]
#[command(args_conflicts_with_subcommands = true)]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    throughput: throughput::Options,
}

#[derive(Subcommand)]
enum Command {
    /// Time and memory at 1, 10 and 100 MB, for each entry point
    Scale,
    /// Clean debug builds, and rebuilds after an edit of the grammar
    Build,
    /// The time that the macro takes, and the code that it writes
    Expand,
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let outcome = match arguments.command {
        None => throughput::run(&arguments.throughput),
        Some(Command::Scale) => scale::run(),
        Some(Command::Build) => building::run(),
        Some(Command::Expand) => expanding::run(),
    };
    outcome.inspect_err(|error| eprintln!("error: {error}")).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
