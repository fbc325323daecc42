//! The generated code for each folder of schemas/.
