//! Fitting values to the types that users declare.

use alloc::vec::Vec;

/// What can fill a `bool` field.
#[diagnostic::on_unimplemented(
    message = "a `bool` field cannot be filled from `{Self}`",
    label = "takes a `bool`, or an optional token such as `\"mut\"?`"
)]
pub trait Flag {
    /// The field's value.
    fn flag(self) -> bool;
}

impl Flag for bool {
    #[inline]
    fn flag(self) -> bool {
        self
    }
}

impl Flag for Option<()> {
    #[inline]
    fn flag(self) -> bool {
        self.is_some()
    }
}

/// Fills an `Option` field.
#[inline]
pub fn map_option<A, B>(value: Option<A>, fill: impl FnOnce(A) -> B) -> Option<B> {
    value.map(fill)
}

/// What can fill a collection.
#[diagnostic::on_unimplemented(
    message = "a collection cannot be filled from `{Self}`",
    label = "takes a list such as `item*`, or an optional one"
)]
pub trait Items {
    /// The type of an item.
    type Item;
    /// The items.
    fn items(self) -> Vec<Self::Item>;
}

impl<T> Items for Vec<T> {
    type Item = T;
    #[inline]
    fn items(self) -> Self {
        self
    }
}

impl<T> Items for Option<Vec<T>> {
    type Item = T;
    #[inline]
    fn items(self) -> Vec<T> {
        self.unwrap_or_default()
    }
}

impl Items for &[u8] {
    type Item = u8;
    #[inline]
    fn items(self) -> Vec<u8> {
        self.to_vec()
    }
}

/// Fills a field that is a collection.
#[inline]
pub fn map_items<L: Items, B, Field: FromIterator<B>>(
    list: L,
    fill: impl FnMut(L::Item) -> B,
) -> Field {
    list.items().into_iter().map(fill).collect()
}

/// Holds only between a type and itself.
#[diagnostic::on_unimplemented(
    message = "the choices of this group have different types: `{First}` and `{Self}`",
    label = "its value is used, so it needs one type",
    note = "make the group a rule, with actions that give its choices one type"
)]
pub trait SameChoice<First> {
    /// The value itself.
    fn same(self) -> First;
}

#[diagnostic::do_not_recommend]
impl<T> SameChoice<T> for T {
    #[inline(always)]
    fn same(self) -> T {
        self
    }
}
