//! Tests of the catalogue in `poncelet-ops`. They are here because they build their figures with the command
//! language.

mod complex;
mod euclidean;
mod geometries;
mod loci;
mod motion;
mod shapes;
mod sliding;
mod solids;
mod table;
mod tilings;
