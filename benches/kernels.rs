//! Times the arithmetic kernels: `cargo bench --features unstable-internals --bench kernels`.

use std::time::{Duration, Instant};

fn main() {
    rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global().expect("no pool exists yet");
    igusa::internals::kernels(&mut |name, kernel| {
        let (start, mut best) = (Instant::now(), Duration::MAX);
        while start.elapsed() < Duration::from_millis(300) {
            let before = Instant::now();
            kernel();
            best = best.min(before.elapsed());
        }
        println!("{best:>10.1?}  {name}");
    });
}
