//! Integer polynomials, their factors and real roots, and the fields they define.
