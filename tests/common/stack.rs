//! A stack that any recursion on the input would overflow.

/// Runs `test` on a stack of 64 KiB.
pub fn on_small_stack(test: impl FnOnce() + Send + 'static) {
    let thread = std::thread::Builder::new().stack_size(64 << 10);
    thread.spawn(test).unwrap().join().unwrap();
}
