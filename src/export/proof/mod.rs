//! A proof as a record, as steps and as a certificate.
