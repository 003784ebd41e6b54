//! Text in whichever container the caller has it.

use alloc::borrow::{Cow, ToOwned};
use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;

/// A `str` or `[u8]`, or a standard container of one. Unlike `AsRef<[u8]>`, it covers `Cow<str>`
/// and `Rc<str>`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not text",
    note = "pass a `&str` or a `&[u8]`; `&*value` makes one of most containers"
)]
pub trait Text {
    fn text_bytes(&self) -> &[u8];
}

impl Text for [u8] {
    fn text_bytes(&self) -> &[u8] {
        self
    }
}

impl Text for str {
    fn text_bytes(&self) -> &[u8] {
        self.as_bytes()
    }
}

impl<const N: usize> Text for [u8; N] {
    fn text_bytes(&self) -> &[u8] {
        self
    }
}

macro_rules! through_deref {
    ($(impl$(<$inner:ident $(: $bound:path)?>)? for $container:ty;)*) => {$(
        impl$(<$inner: Text + ?Sized $(+ $bound)?>)? Text for $container {
            fn text_bytes(&self) -> &[u8] {
                (**self).text_bytes()
            }
        }
    )*};
}

through_deref! {
    impl for String;
    impl for Vec<u8>;
    impl<T> for &T;
    impl<T> for &mut T;
    impl<T> for Box<T>;
    impl<T> for Rc<T>;
    impl<T: ToOwned> for Cow<'_, T>;
}

#[cfg(target_has_atomic = "ptr")]
through_deref! {
    impl<T> for alloc::sync::Arc<T>;
}
