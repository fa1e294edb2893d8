//! Building blocks that know nothing about shores: exact predicates, boxes and a tree of them,
//! root finding, point in polygon, disjoint sets, and cancellation.

pub(crate) mod edge_tree;
pub mod interrupt;
pub(crate) mod orient;
pub(crate) mod partition;
pub(crate) mod point;
pub(crate) mod region;
pub(crate) mod root;
pub(crate) mod segment;
