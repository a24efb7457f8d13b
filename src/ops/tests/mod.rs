mod complex;
mod euclidean;
mod geometries;
mod loci;
mod motion;
mod riding;
mod table;
mod tilings;
