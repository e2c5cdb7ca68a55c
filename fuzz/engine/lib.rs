//! Empty: only the `libfuzzer.a` that the dependency builds is used.
