//! Converting a tree for `rowan`.

use rowan::{GreenNode, GreenNodeBuilder, SyntaxKind};

use super::walk::Visit;
use super::{Node, NodeKind, Tree};

impl<'s, E> Tree<'s, str, E> {
    /// The same tree as a `rowan` green tree, in which `kind` numbers the nodes. Missing tokens are
    /// left out. Needs the feature `rowan`.
    ///
    /// Unlike this tree, rowan's recurses when it is dropped, and holds less than 4 GiB.
    ///
    /// ```
    #[doc = include_str!("../calc.doctest")]
    /// let tree = Calc::expr().parse_tree("1 + 2");
    /// let green = tree.to_rowan(|node| rowan::SyntaxKind(u16::from(node.name() == "expr")));
    /// assert_eq!(green.to_string(), "1 + 2");
    /// ```
    pub fn to_rowan(&self, mut kind: impl FnMut(Node<'_, 's>) -> SyntaxKind) -> GreenNode {
        let mut builder = GreenNodeBuilder::new();
        for visit in self.root().walk() {
            let (Visit::Enter(node) | Visit::Leave(node)) = visit;
            match (visit, node.kind()) {
                (Visit::Enter(_), NodeKind::Rule | NodeKind::Error) => {
                    builder.start_node(kind(node))
                }
                (Visit::Leave(_), NodeKind::Rule | NodeKind::Error) => builder.finish_node(),
                (Visit::Leave(_), _) | (_, NodeKind::Missing) => {}
                (Visit::Enter(_), _) => builder.token(kind(node), node.text()),
            }
        }
        builder.finish()
    }
}
