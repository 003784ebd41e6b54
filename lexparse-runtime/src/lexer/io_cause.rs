//! A reader's failure, as the source of another error.

use core::error::Error;
use core::hash::{Hash, Hasher};

/// An `io::Error`, or none. It takes no part in comparisons, since the message tells of it too.
#[derive(Clone, Debug, Default)]
pub struct IoCause {
    #[cfg(feature = "std")]
    error: Option<alloc::sync::Arc<std::io::Error>>,
}

impl IoCause {
    #[cfg(feature = "std")]
    pub(super) fn new(error: std::io::Error) -> Self {
        let error = Some(error.into());
        Self { error }
    }

    pub(crate) fn source(&self) -> Option<&(dyn Error + 'static)> {
        #[cfg(feature = "std")]
        if let Some(error) = &self.error {
            return Some(&**error);
        }
        None
    }
}

// Nothing can change the error, so errors that hold one may still cross `catch_unwind`.
impl core::panic::UnwindSafe for IoCause {}
impl core::panic::RefUnwindSafe for IoCause {}

impl PartialEq for IoCause {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for IoCause {}

impl Hash for IoCause {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}
