//! The forms in which a parser takes the user's tokens.

use alloc::format;
use alloc::string::String;
use core::fmt::Debug;
use core::marker::PhantomData;
use core::ops::Range;

/// An item of the input to a parser whose tokens are of type `T`.
///
/// That is a `T` or a `Result<T, E>`, alone or paired with its span as a `Range<usize>`. If `T` is `Clone`,
/// a reference to a `T` or to a pair will do too. A lexer's `E` must be `Debug`, and goes into the message.
///
/// The trait is sealed: name it in bounds, and map other items to one of these.
#[diagnostic::on_unimplemented(
    message = "this parser reads tokens of type `{T}`, not `{Self}`",
    note = "pass an iterator of `Token`, `&Token` (if it is `Clone`), `(Token, Range<usize>)`, \
            `Result<Token, E>` or `(Result<Token, E>, Range<usize>)`"
)]
pub trait IntoToken<T>: sealed::Sealed<T> {
    /// Whether items bring their own spans.
    #[doc(hidden)]
    const SPANNED: bool = false;

    /// The token or the lexer's error message, and its span if it has one.
    #[doc(hidden)]
    fn into_token(self) -> (Result<T, String>, Option<Range<usize>>);
}

impl<T> IntoToken<T> for T {
    #[inline]
    fn into_token(self) -> (Result<T, String>, Option<Range<usize>>) {
        (Ok(self), None)
    }
}

impl<T: Clone> IntoToken<T> for &T {
    #[inline]
    fn into_token(self) -> (Result<T, String>, Option<Range<usize>>) {
        (Ok(self.clone()), None)
    }
}

impl<T, E: Debug> IntoToken<T> for Result<T, E> {
    #[inline]
    fn into_token(self) -> (Result<T, String>, Option<Range<usize>>) {
        (self.map_err(error_message), None)
    }
}

impl<T> IntoToken<T> for (T, Range<usize>) {
    const SPANNED: bool = true;

    #[inline]
    fn into_token(self) -> (Result<T, String>, Option<Range<usize>>) {
        (Ok(self.0), Some(self.1))
    }
}

impl<T: Clone> IntoToken<T> for &(T, Range<usize>) {
    const SPANNED: bool = true;

    #[inline]
    fn into_token(self) -> (Result<T, String>, Option<Range<usize>>) {
        (Ok(self.0.clone()), Some(self.1.clone()))
    }
}

impl<T, E: Debug> IntoToken<T> for (Result<T, E>, Range<usize>) {
    const SPANNED: bool = true;

    #[inline]
    fn into_token(self) -> (Result<T, String>, Option<Range<usize>>) {
        (self.0.map_err(error_message), Some(self.1))
    }
}

/// An item of the iterator `I` that has been taken apart, so that its token can be looked at before it is
/// consumed.
pub struct Held<T, I> {
    pub(crate) token: Result<T, String>,
    span: Option<Range<usize>>,
    items: PhantomData<fn() -> I>,
}

impl<T, I: Iterator<Item: IntoToken<T>>> Held<T, I> {
    #[inline]
    pub(crate) fn new(item: I::Item) -> Self {
        let (token, span) = item.into_token();
        Self::of(token, span)
    }

    #[inline]
    pub(crate) fn of(token: Result<T, String>, span: Option<Range<usize>>) -> Self {
        Self { token, span, items: PhantomData }
    }
}

#[doc(hidden)]
#[diagnostic::do_not_recommend]
impl<T, I: Iterator<Item: IntoToken<T>>> IntoToken<T> for Held<T, I> {
    const SPANNED: bool = <I::Item as IntoToken<T>>::SPANNED;

    #[inline]
    fn into_token(self) -> (Result<T, String>, Option<Range<usize>>) {
        (self.token, self.span)
    }
}

mod sealed {
    use core::ops::Range;

    pub trait Sealed<T> {}

    impl<T> Sealed<T> for T {}
    impl<T> Sealed<T> for &T {}
    impl<T, I> Sealed<T> for super::Held<T, I> {}
    impl<T, E> Sealed<T> for Result<T, E> {}
    impl<T> Sealed<T> for (T, Range<usize>) {}
    impl<T> Sealed<T> for &(T, Range<usize>) {}
    impl<T, E> Sealed<T> for (Result<T, E>, Range<usize>) {}
}

#[cold]
fn error_message(error: impl Debug) -> String {
    format!("{error:?}")
}
