//! The module that the first screen loads.

vdl_basic_web::module!(vdl_basic_web::stepping::answer);
