//! Using a trait if the user's type has it, and doing without if not.

use core::any::Any;
use core::marker::PhantomData;

/// `(&Convert::<A, B>(..)).convert(a)` uses `From` if it is there: method lookup tries the
/// receiver as it is before it adds a reference.
#[derive(Debug)]
pub struct Convert<A, B>(pub PhantomData<(A, B)>);

/// See [`Convert`].
pub trait ViaFrom<A, B> {
    /// The converted value.
    fn __convert(&self, value: A) -> Option<B>;
}

impl<A, B: From<A>> ViaFrom<A, B> for Convert<A, B> {
    fn __convert(&self, value: A) -> Option<B> {
        Some(value.into())
    }
}

/// See [`Convert`].
pub trait WithoutFrom<A, B> {
    /// Nothing.
    fn __convert(&self, _: A) -> Option<B> {
        None
    }
}

impl<A, B> WithoutFrom<A, B> for &Convert<A, B> {}

/// As [`Convert`], for `Default`.
#[derive(Debug)]
pub struct Placeholder<T>(pub PhantomData<T>);

/// See [`Placeholder`].
pub trait ViaDefault<T> {
    /// The default value.
    fn __make(&self) -> Option<T>;
}

impl<T: Default> ViaDefault<T> for Placeholder<T> {
    fn __make(&self) -> Option<T> {
        Some(T::default())
    }
}

/// See [`Placeholder`].
pub trait WithoutDefault<T> {
    /// Nothing.
    fn __make(&self) -> Option<T> {
        None
    }
}

impl<T> WithoutDefault<T> for &Placeholder<T> {}

/// `value`, if it is a `B`.
pub fn if_same<A: 'static, B: 'static>(value: A) -> Option<B> {
    <dyn Any>::downcast_mut::<Option<B>>(&mut Some(value))?.take()
}
