//! Empty: the manifest is all that this package is for.
