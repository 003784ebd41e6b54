//! All that depends on the language.

use lexparse::{Document, Node, NodeKind};
use lsp_types::{SemanticTokenType, SymbolKind};

use java::grammar::{Java, cst};

#[allow(dead_code)]
#[path = "../../java"]
mod java {
    pub mod grammar;
    pub mod lexer;
    pub mod outline;
}

pub fn open(text: String) -> Document {
    Java::compilation_unit(&mut Default::default()).document(text)
}

/// What `node` declares and its name, if it belongs in the outline.
pub fn symbol<'t>(node: Node<'t, 't>) -> Option<(SymbolKind, Node<'t, 't>)> {
    macro_rules! named {
        ($($kind:ident => $symbol:ident,)*) => {
            match cst::Kind::of(node)? {
                $(cst::Kind::$kind => Some((SymbolKind::$symbol, node.view::<cst::$kind>()?.name()?)),)*
                cst::Kind::MethodDeclaration => {
                    let header = node.view::<cst::MethodDeclaration>()?.header()?;
                    Some((SymbolKind::METHOD, header.name()?))
                }
                _ => None,
            }
        };
    }
    named! {
        ClassDeclaration => CLASS,
        RecordDeclaration => STRUCT,
        InterfaceDeclaration => INTERFACE,
        AnnotationDeclaration => INTERFACE,
        EnumDeclaration => ENUM,
        EnumConstant => ENUM_MEMBER,
        FieldDeclarator => FIELD,
        RecordComponent => FIELD,
        ElementDeclaration => METHOD,
        ConstructorDeclaration => CONSTRUCTOR,
        CompactConstructorDeclaration => CONSTRUCTOR,
    }
}

/// Whether `node` can be folded, if it has several lines.
pub fn folds(node: Node) -> bool {
    use cst::Kind::*;
    cst::Kind::of(node).map_or(is_comment(node), |kind| {
        matches!(kind, Block | SwitchBlock | ArrayInitializer)
            || matches!(
                kind,
                ClassBody | RecordBody | InterfaceBody | AnnotationBody | EnumBody
            )
    })
}

fn is_comment(node: Node) -> bool {
    node.kind() == NodeKind::Trivia && node.name() == "comment"
}

/// Every colour that [`colour`] gives.
pub const COLOURS: [SemanticTokenType; 6] = [
    SemanticTokenType::KEYWORD,
    SemanticTokenType::COMMENT,
    SemanticTokenType::STRING,
    SemanticTokenType::NUMBER,
    SemanticTokenType::TYPE,
    SemanticTokenType::METHOD,
];

pub fn colour(leaf: Node) -> Option<SemanticTokenType> {
    use cst::{Kind, TokenKind};
    if is_comment(leaf) {
        return Some(SemanticTokenType::COMMENT);
    }
    let parent = Kind::of(leaf.parent()?);
    Some(match (TokenKind::of(leaf)?, parent) {
        (TokenKind::Character | TokenKind::String | TokenKind::TextBlock, _) => {
            SemanticTokenType::STRING
        }
        (TokenKind::Integer | TokenKind::FloatingPoint, _) => SemanticTokenType::NUMBER,
        (TokenKind::Name, Some(Kind::MethodHeader | Kind::MethodInvocation)) => {
            SemanticTokenType::METHOD
        }
        (TokenKind::Name, Some(Kind::ClassDeclaration | Kind::RecordDeclaration))
        | (TokenKind::Name, Some(Kind::InterfaceDeclaration | Kind::EnumDeclaration)) => {
            SemanticTokenType::TYPE
        }
        // A soft keyword is a name in an `identifier`.
        (TokenKind::Name, _) | (_, Some(Kind::Identifier)) => return None,
        _ if leaf.text().starts_with(char::is_alphabetic) => SemanticTokenType::KEYWORD,
        _ => return None,
    })
}
