//! The module that the other tabs load when they are opened, and that the book is written with.

vdl_basic_web::module!(vdl_basic_web::questions::answer);
