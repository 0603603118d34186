//! The compiled part of the Python package: conversions only. `python/polyladder/_native.pyi`
//! describes it, and the rest of that folder is what users call.

mod climbs;
mod doubles;
mod fields;
mod fits;
mod identify;
mod numbers;
mod relations;
mod values;
mod work;

use pyo3::prelude::*;

// The interpreter's lock is what keeps a `fork` from catching `work`'s own locks held.
#[pymodule(gil_used = true)]
mod _native {
    #[pymodule_export]
    use super::climbs::{climb, prove, verify};
    #[pymodule_export]
    use super::doubles::{polylog_array, polylog_double};
    #[pymodule_export]
    use super::fields::{entries, field, relations, salem, save_table, survey};
    #[pymodule_export]
    use super::fits::fit;
    #[pymodule_export]
    use super::identify::identify;
    #[pymodule_export]
    use super::relations::{plausible, search, within_tolerance};
    #[pymodule_export]
    use super::values::{evaluate, is_exact, polylog};
    #[pymodule_export]
    use super::work::{Undecided, set_threads, threads};
    use pyo3::prelude::*;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pymodule_init]
    fn init(_module: &Bound<'_, PyModule>) -> PyResult<()> {
        super::work::note_process();
        simd_lanes::check_setting().map_err(pyo3::exceptions::PyValueError::new_err)
    }

    #[pyfunction]
    fn run_command(arguments: Vec<std::ffi::OsString>) -> u8 {
        polyladder::run_command(arguments)
    }
}
