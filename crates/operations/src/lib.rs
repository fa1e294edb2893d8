//! From a plan to what is flown.

#![forbid(unsafe_code)]
