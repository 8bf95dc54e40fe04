//! Linear isomorphisms between canonical curves.
