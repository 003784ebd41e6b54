//! The grammar of Solidity 0.8 and its inline assembly. It is LR(1).

use super::ast::*;
use super::builder::{Builder, Links};
use super::lexer::Token;

lexparse::grammar! {
    pub parser Solidity<'a>;
    tokens Token<'a>;
    context ast: Builder<'a>;
    error &'static str;
    sync ";" "}";

    right "?" "=" "|=" "^=" "&=" "<<=" ">>=" "+=" "-=" "*=" "/=" "%=";
    left "||";
    left "&&";
    left "==" "!=";
    left "<" ">" "<=" ">=";
    left "|";
    left "^";
    left "&";
    left "<<" ">>";
    left "+" "-";
    left "*" "/" "%";
    right "**";
    precedence UNARY;

    // Lists, as `T*`, `T+`, `sep` and `sep1` but in the arena.

    #[inline] many<T> -> &'a [T] { () => &[], some<T> }
    #[inline] some<T> -> &'a [T] { items:run<T> => ast.slice(items) }
    #[inline] commas<T> -> &'a [T] { () => &[], joined<T, ","> }
    #[inline] joined<T, S> -> &'a [T] { items:separated<T, S> => ast.slice(items) }

    run<T> -> &'a Links<'a, T> {
        item:T => ast.link(None, item),
        items:run<T> item:T => ast.link(Some(items), item),
    }

    separated<T, S> -> &'a Links<'a, T> {
        item:T => ast.link(None, item),
        items:separated<T, S> S item:T => ast.link(Some(items), item),
    }

    // Files and contracts.

    /// A whole file.
    pub file -> &'a [Item<'a>] { many<item> }

    #[name = "a declaration"]
    item -> Item<'a> {
        "pragma" words:pragma_word+ ";" => ast.node(span!(), ItemKind::Pragma(ast.text(span!(words)))),
        "import" file:Text alias:("as" name)? ";"
            => ast.node(span!(), ItemKind::Import(file, alias.map_or(Imported::All, Imported::AllAs))),
        "import" "*" "as" alias:name "from" file:Text ";"
            => ast.node(span!(), ItemKind::Import(file, Imported::AllAs(alias))),
        "import" "{" names:joined<import_name, ","> "}" "from" file:Text ";"
            => ast.node(span!(), ItemKind::Import(file, Imported::Names(names))),
        kind:contract_kind name:name (bases, layout):heritage "{" members:many<member> "}"
            => ast.node(span!(), ItemKind::Contract(ast.alloc(Contract { kind, name, bases, layout, members }))),
        ty:type "constant" name:name "=" value:expr ";"
            => ast.node(span!(), ItemKind::Variable { ty, attributes: &[Attribute::Constant], name, value: Some(value) }),
        definition,
    }

    // A version such as `0.8.20` is lexed as `0.8` and `.20`.
    pragma_word { Name, Number, Text, ".", "*", "^", "~", "=", "<", ">", "<=", ">=", "-", "||" }

    #[inline] import_name -> (&'a str, Option<&'a str>) { name ("as" name)? }

    contract_kind -> ContractKind {
        "contract" => ContractKind::Contract,
        "abstract" "contract" => ContractKind::Abstract,
        "interface" => ContractKind::Interface,
        "library" => ContractKind::Library,
    }

    #[inline]
    heritage -> (&'a [&'a Invocation<'a>], Option<Expr<'a>>) {
        bases:bases? => (bases.unwrap_or_default(), None),
        bases:bases slot:layout => (bases, Some(slot)),
        slot:layout bases:bases? => (bases.unwrap_or_default(), Some(slot)),
    }

    bases -> &'a [&'a Invocation<'a>] { "is" joined<invocation, ","> }

    invocation -> &'a Invocation<'a> { path:path arguments:arguments? => ast.alloc(Invocation { path, arguments }) }

    layout -> Expr<'a> { "layout" "at" slot }

    /// An expression that a contract's `{` may follow, so it has no call options.
    slot -> Expr<'a> {
        literal,
        n:name => ast.node(span!(), ExprKind::Name(n)),
        ty:elementary => ast.node(span!(), ExprKind::Elementary(ty)),
        "type" "(" ty:type ")" => ast.node(span!(), ExprKind::TypeInfo(ty)),
        "(" e:expr ")" => ast.node(span!(), ExprKind::Tuple(std::slice::from_ref(ast.alloc(Some(e))))),
        e:slot "." n:name => ast.node(span!(), ExprKind::Member(e, n)),
        e:slot values:arguments => ast.node(span!(), ExprKind::Call(e, values)),
        #[prec(UNARY)] #[prefer(shift)] op:prefix_op e:slot => ast.node(span!(), ExprKind::Unary(op, e)),
        #[prefer(shift)] a:slot op:binary_op b:slot => ast.node(span!(), ExprKind::Binary(a, op, b)),
    }

    #[name = "a member"]
    member -> Item<'a> {
        ty:type attributes:many<variable_attribute> name:name value:("=" expr)? ";"
            => ast.node(span!(), ItemKind::Variable { ty, attributes, name, value }),
        // `error` before a name was taken for the keyword, but it is a type after all.
        "error" name:name value:("=" expr)? ";"
            => ast.node(span!(), ItemKind::Variable { ty: &TypeKind::Named(&["error"]), attributes: &[], name, value }),
        kind:special_function signature:signature body:body
            => ast.node(span!(), ItemKind::Function(ast.alloc(Function { kind, signature, body }))),
        "modifier" name:name parameters:parameters? attributes:many<modifier_attribute> body:body => {
            let signature = ast.alloc(Signature { parameters: parameters.unwrap_or_default(), attributes, returns: &[] });
            let function = Function { kind: FunctionKind::Modifier(name), signature, body };
            ast.node(span!(), ItemKind::Function(ast.alloc(function)))
        }
        definition,
    }

    special_function -> FunctionKind<'static> {
        "constructor" => FunctionKind::Constructor,
        "fallback" => FunctionKind::Fallback,
        "receive" => FunctionKind::Receive,
    }

    /// What may stand in a file or in a contract.
    definition -> Item<'a> {
        "function" name:function_name signature:signature body:body => {
            let function = Function { kind: FunctionKind::Named(name), signature, body };
            ast.node(span!(), ItemKind::Function(ast.alloc(function)))
        }
        "struct" name:name "{" fields:some<field> "}" => ast.node(span!(), ItemKind::Struct(name, fields)),
        "enum" name:name "{" values:joined<name, ","> "}" => ast.node(span!(), ItemKind::Enum(name, values)),
        "type" name:name "is" ty:type ";" => ast.node(span!(), ItemKind::ValueType(name, ty)),
        "event" name:name "(" parameters:commas<event_parameter> ")" anonymous:"anonymous"? ";"
            => ast.node(span!(), ItemKind::Event { name, parameters, anonymous: anonymous.is_some() }),
        "error" name:name parameters:parameters ";" => ast.node(span!(), ItemKind::Error(name, parameters)),
        "using" attached:attached "for" target:(type | "*") global:"global"? ";"
            => ast.node(span!(), ItemKind::Using { attached: *attached, target, global: global.is_some() }),
    }

    function_name -> &'a str { name, "fallback" => "fallback", "receive" => "receive" }

    signature -> &'a Signature<'a> {
        parameters:parameters attributes:many<function_attribute> returns:returns?
            => ast.alloc(Signature { parameters, attributes, returns: returns.unwrap_or_default() }),
    }

    body -> Option<Block<'a>> { ";" => None, body:block => Some(body) }

    parameters -> Variables<'a> { "(" commas<parameter> ")" }

    returns -> Variables<'a> { "returns" "(" joined<parameter, ","> ")" }

    parameter -> &'a Variable<'a> { ty:type location:location? name:name? => ast.alloc(Variable { ty, location, name }) }

    event_parameter -> &'a Variable<'a> {
        ty:type indexed:"indexed"? name:name?
            => ast.alloc(Variable { ty, location: indexed.map(|()| Location::Indexed), name }),
    }

    field -> &'a Variable<'a> { ty:type name:name ";" => ast.alloc(Variable { ty, location: None, name: Some(name) }) }

    location -> Location {
        "memory" => Location::Memory,
        "storage" => Location::Storage,
        "calldata" => Location::Calldata,
    }

    attached -> &'a Attached<'a> {
        library:path => ast.alloc(Attached::Library(library)),
        "{" functions:joined<attached_function, ","> "}" => ast.alloc(Attached::Functions(functions)),
    }

    #[inline] attached_function -> (Path<'a>, Option<&'a str>) { path ("as" definable_op)? }

    definable_op -> &'a str {
        ("&" | "|" | "^" | "~" | "+" | "-" | "*" | "/" | "%" | "==" | "!=" | "<" | ">" | "<=" | ">=") => ast.text(span!()),
    }

    function_attribute -> Attribute<'a> {
        "public" => Attribute::Public,
        "private" => Attribute::Private,
        linkage,
        mutability,
        modifier_attribute,
        modifier:invocation => Attribute::Modifier(modifier),
    }

    variable_attribute -> Attribute<'a> {
        "public" => Attribute::Public,
        "private" => Attribute::Private,
        "internal" => Attribute::Internal,
        "constant" => Attribute::Constant,
        "immutable" => Attribute::Immutable,
        "transient" => Attribute::Transient,
        overrides,
    }

    modifier_attribute -> Attribute<'a> { "virtual" => Attribute::Virtual, overrides }

    overrides -> Attribute<'a> {
        "override" bases:("(" joined<path, ","> ")")? => Attribute::Override(bases.unwrap_or_default()),
    }

    linkage -> Attribute<'a> { "internal" => Attribute::Internal, "external" => Attribute::External }

    mutability -> Attribute<'a> { "pure" => Attribute::Pure, "view" => Attribute::View, "payable" => Attribute::Payable }

    // Types.

    #[name = "a type"]
    type -> Type<'a> {
        ty:elementary => ast.alloc(TypeKind::Elementary(ty)),
        path:path => ast.alloc(TypeKind::Named(path)),
        keyword_type,
        element:type "[" length:expr? "]" => ast.alloc(TypeKind::Array(element, length)),
    }

    #[inline] elementary -> Elementary { Elementary, "address" => Elementary::Address }

    /// A type that does not look like an expression.
    keyword_type -> Type<'a> {
        "address" "payable" => &TypeKind::Elementary(Elementary::PayableAddress),
        "mapping" "(" key:mapping_side "=>" value:mapping_side ")" => ast.alloc(TypeKind::Mapping(key, value)),
        // In `function () internal f;`, it is the type that is internal.
        #[prefer(shift)] "function" parameters:parameters attributes:type_attributes returns:returns?
            => ast.alloc(TypeKind::Function(ast.alloc(Signature { parameters, attributes, returns: returns.unwrap_or_default() }))),
    }

    #[inline]
    type_attributes -> &'a [Attribute<'a>] {
        () => &[],
        a:(linkage | mutability) => ast.alloc([a]),
        (a, b):(linkage mutability | mutability linkage) => ast.alloc([a, b]),
    }

    mapping_side -> &'a Variable<'a> { ty:type name:name? => ast.alloc(Variable { ty, location: None, name }) }

    // `new a.b` creates an `a.b`.
    path -> Path<'a> { #[prefer(shift)] joined<name, "."> }

    /// Some keywords are keywords only in their own place.
    #[name = "a name"]
    name -> &'a str {
        Name,
        ("at" | "from" | "global" | "layout" | "leave" | "transient") => ast.text(span!()),
        // Before another name, these start an error's definition and a statement.
        #[prefer(shift)] ("error" | "revert") => ast.text(span!()),
    }

    // Statements.

    block -> Block<'a> { "{" many<statement> "}" }

    #[name = "a statement"]
    statement -> Statement<'a> {
        simple_statement,
        body:block => ast.node(span!(), StatementKind::Block(body)),
        "unchecked" body:block => ast.node(span!(), StatementKind::Unchecked(body)),
        #[prefer(shift)] "if" "(" condition:expr ")" then:statement otherwise:("else" statement)?
            => ast.node(span!(), StatementKind::If(condition, then, otherwise)),
        "while" "(" condition:expr ")" body:statement => ast.node(span!(), StatementKind::While(condition, body)),
        "do" body:statement "while" "(" condition:expr ")" ";" => ast.node(span!(), StatementKind::DoWhile(body, condition)),
        "for" "(" init:(simple_statement | ";") condition:expr? ";" step:expr? ")" body:statement
            => ast.node(span!(), StatementKind::For { init, condition, step, body }),
        "continue" ";" => ast.node(span!(), StatementKind::Continue),
        "break" ";" => ast.node(span!(), StatementKind::Break),
        "return" value:expr? ";" => ast.node(span!(), StatementKind::Return(value)),
        "emit" event:path values:arguments ";" => ast.node(span!(), StatementKind::Emit(event, values)),
        "revert" cause:path values:arguments ";" => ast.node(span!(), StatementKind::Revert(cause, values)),
        // The block is written out, since only what follows `{` tells it from the options of a call.
        "try" call:postfix returns:returns? "{" body:many<statement> "}" catches:some<catch> => {
            let success = ast.alloc(Clause { name: None, parameters: returns.unwrap_or_default(), body });
            ast.node(span!(), StatementKind::Try(call, success, catches))
        }
        "assembly" Text? flags:("(" joined<Text, ","> ")")? body:yul_block
            => ast.node(span!(), StatementKind::Assembly { flags: flags.unwrap_or_default(), body }),
    }

    catch -> &'a Clause<'a> {
        "catch" body:block => ast.alloc(Clause { name: None, parameters: &[], body }),
        "catch" name:name? parameters:parameters body:block => ast.alloc(Clause { name, parameters, body }),
    }

    simple_statement -> Statement<'a> {
        e:expr ";" => ast.node(span!(), StatementKind::Expr(e)),
        variable:local value:("=" expr)? ";" => ast.node(span!(), StatementKind::Declare(variable, value)),
        variables:places<local> ")" "=" value:expr ";"
            => ast.node(span!(), StatementKind::Destructure(ast.slice(variables), value)),
    }

    local -> &'a Variable<'a> {
        ty:access location:location? name:name => ast.alloc(Variable { ty: ast.type_of(ty)?, location, name: Some(name) }),
        ty:local_type location:location? name:name => ast.alloc(Variable { ty, location, name: Some(name) }),
    }

    local_type -> Type<'a> {
        keyword_type,
        element:local_type "[" length:expr? "]" => ast.alloc(TypeKind::Array(element, length)),
    }

    /// A tuple up to its `)`, with at least one place filled.
    places<T> -> &'a Links<'a, Option<T>> {
        gaps:gaps first:T => ast.after_gaps(gaps, first),
        items:places<T> "," item:T? => ast.link(Some(items), item),
    }

    gaps -> usize { "(" => 0, count:gaps "," => count + 1 }

    // Expressions.

    #[name = "an expression"]
    expr -> Expr<'a> {
        operand,
        e:operand "++" => ast.node(span!(), ExprKind::Unary(UnaryOp::PostIncrement, e)),
        e:operand "--" => ast.node(span!(), ExprKind::Unary(UnaryOp::PostDecrement, e)),
        #[prec(UNARY)] op:prefix_op e:expr => ast.node(span!(), ExprKind::Unary(op, e)),
        a:expr op:binary_op b:expr => ast.node(span!(), ExprKind::Binary(a, op, b)),
        #[prec("=")] a:expr op:assign_op b:expr => ast.node(span!(), ExprKind::Assign(a, op, b)),
        #[prec("?")] condition:expr "?" a:expr ":" b:expr => ast.node(span!(), ExprKind::Conditional(condition, a, b)),
    }

    #[inline] operand -> Expr<'a> { access, postfix }

    /// What is a type if a name follows it, and otherwise an expression.
    access -> Expr<'a> {
        n:name => ast.node(span!(), ExprKind::Name(n)),
        ty:elementary => ast.node(span!(), ExprKind::Elementary(ty)),
        e:access "." n:member_name => ast.node(span!(), ExprKind::Member(e, n)),
        e:access "[" index:expr? "]" => ast.node(span!(), ExprKind::Index(e, index)),
    }

    /// Every other operand.
    postfix -> Expr<'a> {
        literal,
        items:places<expr> ")" => ast.node(span!(), ExprKind::Tuple(ast.slice(items))),
        commas:gaps ")" => ast.node(span!(), ExprKind::Tuple(ast.gaps(commas + usize::from(commas > 0)))),
        "[" items:joined<expr, ","> "]" => ast.node(span!(), ExprKind::Array(items)),
        "type" "(" ty:type ")" => ast.node(span!(), ExprKind::TypeInfo(ty)),
        "payable" "(" e:expr ")" => ast.node(span!(), ExprKind::Payable(e)),
        // `new T[3]` creates an array.
        #[prefer(shift)] "new" ty:type => ast.node(span!(), ExprKind::New(ty)),
        e:postfix "." n:member_name => ast.node(span!(), ExprKind::Member(e, n)),
        e:postfix "[" index:expr? "]" => ast.node(span!(), ExprKind::Index(e, index)),
        e:operand "[" from:expr? ":" to:expr? "]" => ast.node(span!(), ExprKind::Slice(e, from, to)),
        e:operand values:arguments => ast.node(span!(), ExprKind::Call(e, values)),
        e:operand "{" options:joined<named_argument, ","> "}" => ast.node(span!(), ExprKind::CallOptions(e, options)),
    }

    #[inline] member_name -> &'a str { name, "address" => "address" }

    literal -> Expr<'a> {
        "true" => ast.node(span!(), ExprKind::Bool(true)),
        "false" => ast.node(span!(), ExprKind::Bool(false)),
        digits:Number unit:Unit? => ast.node(span!(), ExprKind::Number(digits, unit)),
        parts:(some<Text> | some<UnicodeText> | some<HexText>) => ast.node(span!(), ExprKind::Text(parts)),
    }

    arguments -> &'a [Argument<'a>] { "(" commas<argument> ")", "(" "{" commas<named_argument> "}" ")" }

    #[inline] argument -> Argument<'a> { value:expr => Argument { name: None, value } }

    #[inline] named_argument -> Argument<'a> { name:name ":" value:expr => Argument { name: Some(name), value } }

    prefix_op -> UnaryOp {
        "-" => UnaryOp::Negate,
        "!" => UnaryOp::Not,
        "~" => UnaryOp::BitNot,
        "delete" => UnaryOp::Delete,
        "++" => UnaryOp::PreIncrement,
        "--" => UnaryOp::PreDecrement,
    }

    // Inlined, so that each operator gives its precedence to the alternative that uses it.
    #[inline]
    #[name = "an operator"]
    binary_op -> BinaryOp {
        "||" => BinaryOp::Or,
        "&&" => BinaryOp::And,
        "==" => BinaryOp::Equal,
        "!=" => BinaryOp::NotEqual,
        "<" => BinaryOp::Less,
        ">" => BinaryOp::Greater,
        "<=" => BinaryOp::LessOrEqual,
        ">=" => BinaryOp::GreaterOrEqual,
        "|" => BinaryOp::BitOr,
        "^" => BinaryOp::BitXor,
        "&" => BinaryOp::BitAnd,
        "<<" => BinaryOp::ShiftLeft,
        ">>" => BinaryOp::ShiftRight,
        "+" => BinaryOp::Add,
        "-" => BinaryOp::Subtract,
        "*" => BinaryOp::Multiply,
        "/" => BinaryOp::Divide,
        "%" => BinaryOp::Modulo,
        "**" => BinaryOp::Power,
    }

    #[name = "an assignment"]
    assign_op -> Option<BinaryOp> {
        "=" => None,
        "|=" => Some(BinaryOp::BitOr),
        "^=" => Some(BinaryOp::BitXor),
        "&=" => Some(BinaryOp::BitAnd),
        "<<=" => Some(BinaryOp::ShiftLeft),
        ">>=" => Some(BinaryOp::ShiftRight),
        "+=" => Some(BinaryOp::Add),
        "-=" => Some(BinaryOp::Subtract),
        "*=" => Some(BinaryOp::Multiply),
        "/=" => Some(BinaryOp::Divide),
        "%=" => Some(BinaryOp::Modulo),
    }

    // Inline assembly.

    yul_block -> YulBlock<'a> { "{" many<yul_statement> "}" }

    #[name = "an assembly statement"]
    yul_statement -> YulStatement<'a> {
        body:yul_block => ast.node(span!(), YulStatementKind::Block(body)),
        "let" names:yul_names value:(":=" yul_expr)? => ast.node(span!(), YulStatementKind::Let(names, value)),
        targets:joined<yul_path, ","> ":=" value:yul_expr => ast.node(span!(), YulStatementKind::Assign(targets, value)),
        call:yul_call => ast.node(span!(), YulStatementKind::Call(call)),
        "if" condition:yul_expr body:yul_block => ast.node(span!(), YulStatementKind::If(condition, body)),
        "switch" value:yul_expr cases:yul_cases => ast.node(span!(), YulStatementKind::Switch(value, cases)),
        "for" init:yul_block condition:yul_expr step:yul_block body:yul_block
            => ast.node(span!(), YulStatementKind::For(ast.alloc(YulFor { init, condition, step, body }))),
        "function" name:yul_name "(" parameters:yul_names? ")" returns:("->" yul_names)? body:yul_block => {
            let (parameters, returns) = (parameters.unwrap_or_default(), returns.unwrap_or_default());
            ast.node(span!(), YulStatementKind::Function(ast.alloc(YulFunction { name, parameters, returns, body })))
        }
        "leave" => ast.node(span!(), YulStatementKind::Leave),
        "break" => ast.node(span!(), YulStatementKind::Break),
        "continue" => ast.node(span!(), YulStatementKind::Continue),
    }

    yul_cases -> &'a [&'a YulCase<'a>] {
        some<yul_case>,
        cases:run<yul_case>? "default" body:yul_block => ast.slice(ast.link(cases, ast.alloc(YulCase { value: None, body }))),
    }

    yul_case -> &'a YulCase<'a> { "case" value:yul_literal body:yul_block => ast.alloc(YulCase { value: Some(value), body }) }

    #[name = "an assembly expression"]
    yul_expr -> YulExpr<'a> { yul_path, yul_call, yul_literal }

    yul_path -> YulExpr<'a> {
        n:yul_name => ast.node(span!(), YulExprKind::Name(n)),
        e:yul_path "." n:yul_name => ast.node(span!(), YulExprKind::Member(e, n)),
    }

    yul_call -> YulExpr<'a> { n:yul_name "(" values:commas<yul_expr> ")" => ast.node(span!(), YulExprKind::Call(n, values)) }

    yul_literal -> YulExpr<'a> {
        "true" => ast.node(span!(), YulExprKind::Bool(true)),
        "false" => ast.node(span!(), YulExprKind::Bool(false)),
        digits:Number => ast.node(span!(), YulExprKind::Number(digits)),
        text:(Text | HexText) => ast.node(span!(), YulExprKind::Text(text)),
    }

    yul_names -> &'a [&'a str] { joined<yul_name, ","> }

    #[name = "a name"]
    yul_name -> &'a str { Name, solidity_keyword => ast.text(span!()) }

    /// The keywords that assembly does not share.
    solidity_keyword {
        Elementary, Unit, Reserved, "abstract", "address", "anonymous", "as", "assembly", "at", "calldata", "catch",
        "constant", "constructor", "contract", "delete", "do", "else", "emit", "enum", "error", "event", "external",
        "fallback", "from", "global", "immutable", "import", "indexed", "interface", "internal", "is", "layout",
        "library", "mapping", "memory", "modifier", "new", "override", "payable", "pragma", "private", "public", "pure",
        "receive", "return", "returns", "revert", "storage", "struct", "transient", "try", "type", "unchecked", "using",
        "view", "virtual", "while",
    }
}
