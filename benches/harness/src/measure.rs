//! Clocks, counters and medians.

use crate::Result;
use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::hint::black_box;
use std::process::Command;

/// A sample repeats its work until it has taken this many seconds.
const SAMPLE_SECONDS: f64 = 0.012;

/// The median seconds of `work`, excluding the drop of its result.
///
/// The first run is a warm-up, unless it is slow enough to be the only sample.
pub fn seconds<T>(work: impl Fn() -> T) -> f64 {
    let first = once(&work);
    if first > 10.0 * SAMPLE_SECONDS {
        return first;
    }
    let mut times = Vec::new();
    while times.iter().sum::<f64>() < SAMPLE_SECONDS {
        times.push(once(&work));
    }
    quantile(&times, 0.5)
}

/// The seconds of one run of `work`, excluding the drop of its result.
pub fn once<T>(work: impl Fn() -> T) -> f64 {
    let start = thread_seconds();
    let _result = black_box(black_box(&work)());
    thread_seconds() - start
}

/// Processor time, so that waiting for a busy machine does not count.
fn thread_seconds() -> f64 {
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: `time` is a valid place for the result.
    unsafe { libc::clock_gettime(libc::CLOCK_THREAD_CPUTIME_ID, &mut time) };
    time.tv_sec as f64 + time.tv_nsec as f64 * 1e-9
}

pub fn quantile(values: &[f64], share: f64) -> f64 {
    let mut sorted = values.to_vec();
    sorted.sort_by(f64::total_cmp);
    sorted[((sorted.len() - 1) as f64 * share).round() as usize]
}

/// What `command` prints, if it succeeds.
pub fn output(command: &mut Command) -> Result<String> {
    let output = command.output().map_err(|error| format!("cannot run {command:?}: {error}"))?;
    if !output.status.success() {
        return Err(format!("{command:?} failed:\n{}", String::from_utf8_lossy(&output.stderr)).into());
    }
    Ok(String::from_utf8(output.stdout)?)
}

/// Stops glibc from returning memory between parses. Otherwise page faults would depend on which parser ran
/// before.
pub fn keep_freed_memory() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: these only tune the allocator.
    unsafe {
        libc::mallopt(libc::M_TRIM_THRESHOLD, i32::MAX);
        libc::mallopt(libc::M_MMAP_MAX, 0);
    }
}

/// The most bytes that `work` has allocated at one time.
pub fn peak_bytes<T>(work: impl FnOnce() -> T) -> isize {
    HEAP.set(Some((0, 0)));
    black_box(work());
    HEAP.take().map_or(0, |(_, peak)| peak)
}

thread_local! {
    /// The bytes in use and their peak, while they are being counted.
    static HEAP: Cell<Option<(isize, isize)>> = const { Cell::new(None) };
}

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn count(change: isize) {
    if let Some((in_use, peak)) = HEAP.get() {
        HEAP.set(Some((in_use + change, peak.max(in_use + change))));
    }
}

// SAFETY: every call goes on to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(layout.size().cast_signed());
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        count(-layout.size().cast_signed());
        unsafe { System.dealloc(pointer, layout) }
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        count(size.cast_signed() - layout.size().cast_signed());
        unsafe { System.realloc(pointer, layout, size) }
    }
}
