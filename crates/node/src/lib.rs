//! The N-API boundary, exported as `triprec/native`: it converts, schedules and reports, and has no logic.

pub mod city;
pub mod control;
pub mod environment;
mod failure;
pub mod fault;
pub mod gzip;
mod lanes;
pub mod map;
pub mod model;
pub mod osm;
pub mod plan;
pub mod problem;
pub mod query;
pub mod remark;
pub mod sheets;
pub mod solve;
mod time_line;
pub mod transit;
pub mod trip;
mod values;
