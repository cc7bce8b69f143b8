//! The command line: arguments, output, progress and exit statuses. It holds no mathematics.

mod arguments;
mod compare;
mod console;
mod count;
mod experiment;
mod formulas;
mod input;
mod pictures;
mod roots;
mod series;

use crate::error::{Error, ErrorKind};
use arguments::{Arguments, Command};
use clap::{CommandFactory, Parser};
use console::{Console, Exit, Stop};
use std::ffi::OsString;
use std::io::Write;
use std::process::ExitCode;

/// The stack of a worker, which is the usual one of a main thread.
const STACK_BYTES: usize = 8 << 20;

/// Runs the `igusa` command on the arguments of this process.
pub fn main() -> ExitCode {
    ExitCode::from(run(std::env::args_os().collect()))
}

/// Runs it on these arguments, of which the first is its own name, and gives the exit status. It takes over the
/// process: it starts rayon's global pool, and exits after help or a mistake in the usage.
pub fn run(arguments: Vec<OsString>) -> u8 {
    keep_freed_memory();
    let arguments = Arguments::parse_from(arguments);
    let mut console = Console::new();
    let outcome = start_threads(arguments.threads)
        .and_then(|()| console.showing_progress(|console| dispatch(arguments.command, console)));
    let (message, exit) = match outcome.and_then(|exit| console.flush().map(|()| exit)) {
        Ok(exit) => return exit as u8,
        Err(Stop::Output(cause)) if cause.kind() == std::io::ErrorKind::BrokenPipe => return Exit::Answered as u8,
        Err(Stop::Output(cause)) => (format!("cannot write the output: {cause}"), Exit::Failed),
        Err(Stop::Error(error)) => {
            (error.to_string(), if error.kind() == ErrorKind::Failure { Exit::Failed } else { Exit::Refused })
        }
    };
    drop(console);
    // With standard error gone too, the exit status is all that can be said.
    writeln!(std::io::stderr(), "error: {message}").ok();
    exit as u8
}

/// glibc gives each large block back to the system, and pays a page fault for every page when it asks
/// again. Once a still larger block has been freed, it keeps them. Elsewhere this does nothing.
fn keep_freed_memory() {
    /// glibc takes no notice of a block of over 32 MiB.
    const LARGE_BLOCK: usize = 30 << 20;
    drop(std::hint::black_box(Vec::<u8>::with_capacity(LARGE_BLOCK)));
}

fn start_threads(threads: Option<u64>) -> Result<(), Stop> {
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(threads.unwrap_or(0) as usize)
        .use_current_thread()
        .stack_size(STACK_BYTES);
    Ok(pool
        .build_global()
        .map_err(|cause| Error::limit(format!("cannot start the threads ({cause}); lower --threads")))?)
}

fn dispatch(command: Command, console: &mut Console) -> Result<Exit, Stop> {
    match command {
        Command::Series(arguments) => series::series(&arguments, console),
        Command::Count(arguments) => count::count(&arguments, console),
        Command::Fit(arguments) => series::fit(&arguments, console),
        Command::Roots(arguments) => roots::roots(&arguments, console),
        Command::Tree(arguments) => pictures::tree(&arguments, console),
        Command::Compare(arguments) => compare::compare(&arguments, console),
        Command::Primes(arguments) => formulas::primes(&arguments, console),
        Command::Topological(arguments) => formulas::topological(&arguments, console),
        Command::Monodromy(arguments) => formulas::monodromy(&arguments, console),
        Command::Resolve(arguments) => pictures::resolve(&arguments, console),
        Command::Polygon(arguments) => pictures::polygon(&arguments, console),
        Command::Run(arguments) => experiment::run(&arguments, console),
        Command::Merge(arguments) => experiment::merge(&arguments, console),
        Command::Table(arguments) => experiment::table(&arguments, console),
        Command::Init { path } => experiment::init(&path, console),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "igusa", &mut script);
            console.answer(&String::from_utf8_lossy(&script))
        }
        Command::Man { command } => console.answer(&man_page(command.as_deref())?),
    }
}

fn man_page(name: Option<&str>) -> Result<String, Stop> {
    let mut root = Arguments::command();
    root.build();
    let command = name.map_or(Some(&root), |name| root.find_subcommand(name));
    let command = command.ok_or_else(|| Error::input("there is no such command; `igusa --help` lists them"))?;
    let mut page = Vec::new();
    clap_mangen::Man::new(command.clone()).render(&mut page).map_err(Stop::Output)?;
    Ok(String::from_utf8_lossy(&page).into_owned())
}
