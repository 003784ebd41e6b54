//! What a file declares. It is a flat list, so no depth of nesting makes anything recurse.

use std::cmp::Reverse;

use lexparse::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Module,
    Class,
    AnonymousClass,
    Enum,
    Record,
    Interface,
    Annotation,
    Constructor,
    Method,
    Field,
    Constant,
}

impl Kind {
    pub fn word(self) -> &'static str {
        match self {
            Self::Module => "module",
            Self::Class => "class",
            Self::AnonymousClass => "anonymous class",
            Self::Enum => "enum",
            Self::Record => "record",
            Self::Interface => "interface",
            Self::Annotation => "@interface",
            Self::Constructor => "constructor",
            Self::Method => "method",
            Self::Field => "field",
            Self::Constant => "constant",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Declaration {
    pub kind: Kind,
    /// Empty for an anonymous class.
    pub name: Span,
    pub span: Span,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Outline {
    /// In the order in which they end.
    declarations: Vec<Declaration>,
    pub lambdas: usize,
}

impl Outline {
    pub fn add(&mut self, kind: Kind, name: Span, span: Span) {
        self.declarations.push(Declaration { kind, name, span });
    }

    pub fn add_anonymous_class(&mut self, span: Span) {
        self.add(Kind::AnonymousClass, span.start..span.start, span);
    }

    /// Classes and interfaces of every kind, as `javac` counts them.
    pub fn classes(&self) -> usize {
        use Kind::{Annotation, AnonymousClass, Class, Enum, Interface, Record};
        self.count(&[Class, AnonymousClass, Enum, Record, Interface, Annotation])
    }

    /// Methods and constructors, as `javac` counts them.
    pub fn methods(&self) -> usize {
        self.count(&[Kind::Method, Kind::Constructor])
    }

    fn count(&self, kinds: &[Kind]) -> usize {
        let declarations = self.declarations.iter();
        declarations.filter(|it| kinds.contains(&it.kind)).count()
    }

    /// The declarations in the order of the text, each with the number of those around it.
    pub fn nested(&self) -> Vec<(usize, &Declaration)> {
        let mut sorted: Vec<_> = self.declarations.iter().collect();
        sorted.sort_by_key(|it| (it.span.start, Reverse(it.span.end)));
        let (mut open_ends, mut nested) = (Vec::new(), Vec::new());
        for declaration in sorted {
            let start = declaration.span.start;
            while open_ends.pop_if(|end| *end <= start).is_some() {}
            nested.push((open_ends.len(), declaration));
            open_ends.push(declaration.span.end);
        }
        nested
    }
}
