//! Times whole commands, and their peak memory on Linux: `cargo bench --bench commands [-- GROUP]`.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

/// The high-water mark of a running process, in MB.
fn peak_memory(process: u32) -> Option<f64> {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    Some(status.split("VmHWM:").nth(1)?.split_whitespace().next()?.parse::<f64>().ok()? / 1024.0)
}

/// Prints the best of up to five runs.
fn time(folder: &Path, name: &str, polynomial: &str, arguments: &str) {
    std::fs::write(folder.join("input"), polynomial).expect("the folder is writable");
    let (start, mut best, mut memory) = (Instant::now(), Duration::MAX, 0f64);
    for _ in (0..5).take_while(|_| start.elapsed() < Duration::from_secs(2)) {
        std::fs::remove_dir_all(folder.join("out")).ok();
        let (before, mut command) = (Instant::now(), Command::new(env!("CARGO_BIN_EXE_igusa")));
        let mut child =
            command.current_dir(folder).args(arguments.split(' ')).stdout(Stdio::null()).spawn().expect("igusa starts");
        while child.try_wait().expect("igusa can be waited for").is_none() {
            memory = memory.max(peak_memory(child.id()).unwrap_or(0.0));
            std::thread::sleep((before.elapsed() / 100).clamp(Duration::from_micros(200), Duration::from_millis(10)));
        }
        assert!(child.wait().is_ok_and(|status| status.success()), "{name} failed");
        best = best.min(before.elapsed());
    }
    println!("{:>9.3} s {memory:>6.0} MB  {name}", best.as_secs_f64());
}

/// A polynomial with irregular coefficients.
fn dense(degree: u64) -> String {
    (0..=degree)
        .map(|i| format!("{}*x^{i}", (i * i % 999_983 * 7919 + i * 104_729) % 1_000_003 + 1))
        .collect::<Vec<_>>()
        .join("+")
}

fn product(factors: impl Iterator<Item = String>) -> String {
    factors.map(|factor| format!("({factor})")).collect::<Vec<_>>().join("*")
}

type Timer<'a> = &'a dyn Fn(&str, &str, &str);

/// Degree 100, with pairs of roots that stay together until s is nearly t. The other roots are simple.
fn ideals(time: Timer) {
    let primes = [(64, "2^64-59"), (128, "2^128-159"), (255, "2^255-19"), (512, "2^512-569")];
    let cases = [25, 50, 200].map(|t| (t, primes[0])).into_iter().chain(primes.map(|prime| (100u64, prime)));
    for (t, (bits, p)) in cases {
        for pairs in [10u64, 50] {
            let centres = product((1..=pairs).map(|i| format!("x - {}", i.pow(5) + 3)));
            time(
                &format!("{pairs} pairs, t = {t}, {bits}-bit prime"),
                &format!("(({centres})^2 - p^{})*({})", t - 2 - t % 2, dense(100 - 2 * pairs)),
                &format!("count @input -p {p} -t {t} --method ideals"),
            );
        }
    }
}

fn fit(time: Timer) {
    time("700 terms", "(x-1)^2*(x-1-3^60)^3*(x^2-7)", "fit @input -p 3 --terms 700");
    // A short text whose tree is wide and deep, so that the time goes into counting.
    for threads in [1, 2] {
        time(
            &format!("200 clusters, {threads} threads"),
            "(x^200 - 1)^2 - 3*p^300",
            &format!("fit @input -p 1201 --terms 320 --threads {threads}"),
        );
    }
}

fn growth(time: Timer) {
    for n in [10_000u64, 100_000, 1_000_000] {
        time(&format!("degree {n}"), &dense(n), "count @input -p 2^61-1 -t 5 --threads 1");
        time(
            &format!("depth {n}"),
            &format!("(x^2 - 2)^2 - 7^{}", 2 * n),
            &format!("count @input -p 7 -t {} --threads 1", 3 * n),
        );
        time(
            &format!("t = {}", 100 * n),
            "(x^2 - 7)^2*(x - 5)^3",
            &format!("count @input -p 3 -t {} --threads 1", 100 * n),
        );
        time(
            &format!("primes below {}", 100 * n),
            &dense(8),
            &format!("count @input -p 2..{} -t 5 --threads 1", 100 * n),
        );
    }
}

fn threads(time: Timer) {
    for threads in [1, 2] {
        time(
            &format!("primes below 1e7, {threads} threads"),
            &dense(8),
            &format!("count @input -p 2..1e7 -t 5 --threads {threads}"),
        );
        time(
            &format!("degree 100000, {threads} threads"),
            &dense(100_000),
            &format!("count @input -p 2^61-1 -t 5 --threads {threads}"),
        );
    }
}

fn ranges(time: Timer) {
    time("moduli up to 1e6", "x^3 - x", "count @input --modulus 1..1e6");
    for jobs in [10_000, 100_000] {
        let config = format!(
            "experiments: {{polynomial: (x - 1)^2*(x^2 - a), parameters: {{a: 1..{}}}, primes: 2..100, mode: closed-form}}",
            jobs / 25
        );
        time(&format!("{jobs} closed-form jobs"), &config, "run input --out out");
    }
}

fn several_variables(time: Timer) {
    let cases = [
        ("x^2 + y^3 + z^5", 101),
        ("x^5 + x^2*y^2 + y^5", 1013),
        ("x^2 + y^3 + z^7 + x*y*z", 11),
        ("x^2 + y^2 + z^2 + w^2 + u^3", 5),
        ("x^2 + y^2 + z^2 + w^2", 2),
        ("4*x^3 + 27*y^2", 3),
        ("(x - y)*(x - z)*(x - w)*(y - z)*(y - w)*(z - w)", 7),
    ];
    cases.into_iter().for_each(|(f, p)| time(&format!("{f} at {p}"), f, &format!("series @input -p {p}")));
}

/// Each family at some size, at ten times the variables, and at ten times the bits of p.
fn families(time: Timer) {
    let (short, long) = ("2^25-39", "2^255-19");
    let sum = |terms: Vec<String>| terms.join(" + ");
    let quadric = |n: u64| {
        sum((1..=n)
            .flat_map(|i| (i..=n).map(move |j| format!("{}*x{i}*x{j}", (i * i * 31 + j * j * j) % 19 + 1)))
            .collect())
    };
    let linear = |n: u64| {
        let row = |i: u64| sum((1..=n).map(|j| format!("{}*x{j}", (i * i * j + 7 * j * j * i.pow(3)) % 101)).collect());
        (1..=n).map(row).collect::<Vec<_>>().join(", ")
    };
    let cubes = |n: u64| sum((1..=n).map(|i| format!("{}*x{i}^3", i % 7 + 1)).collect());
    let braid = |n: u64| product((1..=n).flat_map(|i| (0..i).map(move |j| format!("x{i} - x{j}"))));
    let series =
        |name: &str, f: &str, p: &str| time(&format!("{name} at {p}"), f, &format!("series @input -p {p} --terms 2"));
    for (n, p) in [(13, "2"), (128, "2"), (13, short), (128, short), (13, long)] {
        series(&format!("a quadric in {n} variables"), &quadric(n), p);
        series(&format!("{n} linear equations"), &linear(n), p);
    }
    for (n, p) in [(6, "3"), (64, "3"), (6, "7"), (64, "7"), (6, short)] {
        series(&format!("{n} cubes"), &cubes(n), p);
    }
    for (n, p) in [(7, "2"), (7, short), (7, long), (9, short), (11, short)] {
        series(&format!("the braid arrangement A{n}"), &braid(n), p);
    }
    for p in ["2^25-39", "2^61-1"] {
        series("an elliptic curve", "y^2 - x^3 - x - 1", p);
    }
}

fn main() {
    let (wanted, folder) = (
        std::env::args().skip(1).find(|word| !word.starts_with('-')),
        tempfile::tempdir().expect("a temporary folder"),
    );
    let groups = [
        ("ideals", ideals as fn(Timer)),
        ("fit", fit),
        ("growth", growth),
        ("threads", threads),
        ("ranges", ranges),
        ("several", several_variables),
        ("families", families),
    ];
    for (name, group) in groups.into_iter().filter(|(name, _)| wanted.as_deref().is_none_or(|wanted| wanted == *name)) {
        println!("{name}");
        group(&|name, polynomial, arguments| time(folder.path(), name, polynomial, arguments));
    }
}
