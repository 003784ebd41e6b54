//! The grammar of Java 25, after chapter 19 of the language specification, less compact source files.
//!
//! It departs from that chapter in two ways. The kinds of name are one rule, as only their meanings
//! tell them apart. So are the kinds of modifier, which spares a fork at every `public static`.

use super::lexer::Token;
use super::outline::{Kind, Outline};

lexparse::grammar! {
    pub parser Java;
    tokens Token;
    context outline: Outline;
    // For `examples/language-server`.
    nodes cst;
    algorithm glr;
    // In `(F) x -> a + b`, the specification's grammar lets the lambda end at `a` or at `b`. Each
    // level of precedence lists the level below first, so the lambda takes all that it can.
    ambiguity first;
    contextual ">>" ">>>" ">=" ">>=" ">>>=";
    contextual "exports" "module" "non-sealed" "open" "opens" "permits" "provides" "record"
        "requires" "sealed" "to" "transitive" "uses" "when" "with" "yield";

    // Packages and modules (chapter 7)

    /// A whole file.
    pub compilation_unit {
        package_declaration? import_declaration* (type_declaration | ";")*,
        import_declaration* module_declaration,
    }

    package_declaration { annotation* "package" name ";" }

    import_declaration {
        "import" "static"? name ("." "*")? ";",
        "import" "module" name ";",
    }

    module_declaration {
        annotation* "open"? "module" name:name "{" module_directive* "}"
            => outline.add(Kind::Module, span!(name), span!()),
    }

    module_directive {
        "requires" ("transitive" | "static")* name ";",
        ("exports" | "opens") name ("to" sep1<name, ",">)? ";",
        "uses" name ";",
        "provides" name "with" sep1<name, ","> ";",
    }

    // Names (chapter 6)

    #[name = "a name"]
    name { identifier, name "." Name }

    // A soft keyword gives way to `Name` by itself, except where the keyword would fit too.
    #[name = "a name"]
    identifier { Name, "module", "record", "sealed", "transitive", "yield" }

    // Types (chapter 4). As annotations before a declaration are its modifiers, a type here has
    // none in front.

    #[name = "a type"]
    type { primitive_type, reference_type }

    primitive_type { "boolean", "byte", "short", "int", "long", "char", "float", "double" }

    reference_type { class_type, array_type }

    class_type { name, compound_type }

    // A class type that is more than a name.
    compound_type {
        name type_arguments,
        name "." annotation+ Name type_arguments?,
        compound_type "." annotation* Name type_arguments?,
    }

    array_type { (primitive_type | name | compound_type) dims }

    dims { (annotation* "[" "]")+ }

    #[inline] annotated<T> { annotation* T }

    #[inline] class_types { sep1<annotated<class_type>, ","> }

    type_parameters { "<" sep1<type_parameter, ","> ">" }

    type_parameter { annotation* Name ("extends" annotated<class_type> additional_bound*)? }

    additional_bound { "&" annotated<class_type> }

    type_arguments { "<" sep1<type_argument, ","> ">" }

    type_argument { annotated<reference_type>, wildcard }

    wildcard { annotation* "?" (("extends" | "super") annotated<reference_type>)? }

    // Classes (chapter 8)

    #[name = "a declaration"]
    type_declaration {
        class_declaration,
        enum_declaration,
        // It is no method that returns a `record`.
        #[rank(1)] record_declaration,
        interface_declaration,
        annotation_declaration,
    }

    #[name = "a modifier"]
    modifier {
        annotation, "public", "protected", "private", "abstract", "static", "final", "sealed",
        "non-sealed", "strictfp", "transient", "volatile", "synchronized", "native",
    }

    class_declaration {
        modifier* "class" name:Name type_parameters? class_extends? class_implements? class_permits? class_body
            => outline.add(Kind::Class, span!(name), span!()),
    }

    class_extends { "extends" annotated<class_type> }

    class_implements { "implements" class_types }

    class_permits { "permits" sep1<name, ","> }

    class_body { "{" class_body_declaration* "}" }

    #[name = "a declaration"]
    class_body_declaration { member_declaration, initializer, constructor_declaration }

    #[inline] member_declaration { field_declaration, method_declaration, type_declaration, ";" }

    field_declaration { modifier* type sep1<field_declarator, ","> ";" }

    field_declarator {
        name:Name dims? ("=" variable_initializer)? => outline.add(Kind::Field, span!(name), span!()),
    }

    variable_initializer { expression, array_initializer }

    method_declaration {
        modifier* ("default" modifier*)? header:method_header (block | ";")
            => outline.add(Kind::Method, header, span!()),
    }

    method_header -> lexparse::Span {
        (type_parameters annotation*)? (type | "void") name:Name formal_parameters dims? throws? => span!(name),
    }

    formal_parameters {
        "(" sep<formal_parameter, ","> ")",
        "(" receiver_parameter ("," formal_parameter)* ")",
    }

    receiver_parameter { variable_modifier* type (Name ".")? "this" }

    formal_parameter {
        variable_modifier* type variable_declarator_id,
        variable_modifier* type annotation* "..." Name,
    }

    variable_modifier { annotation, "final" }

    #[name = "a name"]
    variable_declarator_id { Name dims?, "_" }

    throws { "throws" class_types }

    initializer { "static"? block }

    constructor_declaration {
        modifier* type_parameters? name:Name formal_parameters throws? block
            => outline.add(Kind::Constructor, span!(name), span!()),
    }

    enum_declaration {
        modifier* "enum" name:Name class_implements? enum_body => outline.add(Kind::Enum, span!(name), span!()),
    }

    enum_body { "{" sep<enum_constant, ","> ","? (";" class_body_declaration*)? "}" }

    enum_constant {
        annotation* name:Name arguments? anonymous_class? => outline.add(Kind::Constant, span!(name), span!()),
    }

    anonymous_class { class_body => outline.add_anonymous_class(span!()) }

    record_declaration {
        modifier* "record" name:Name type_parameters? record_header class_implements? record_body
            => outline.add(Kind::Record, span!(name), span!()),
    }

    record_header { "(" sep<record_component, ","> ")" }

    record_component {
        annotation* type (annotation* "...")? name:Name => outline.add(Kind::Field, span!(name), span!()),
    }

    record_body { "{" (class_body_declaration | compact_constructor_declaration)* "}" }

    compact_constructor_declaration {
        modifier* name:Name block => outline.add(Kind::Constructor, span!(name), span!()),
    }

    // Interfaces (chapter 9)

    interface_declaration {
        modifier* "interface" name:Name type_parameters? interface_extends? class_permits? interface_body
            => outline.add(Kind::Interface, span!(name), span!()),
    }

    interface_extends { "extends" class_types }

    interface_body { "{" member_declaration* "}" }

    annotation_declaration {
        modifier* "@" "interface" name:Name annotation_body => outline.add(Kind::Annotation, span!(name), span!()),
    }

    annotation_body { "{" (element_declaration | field_declaration | type_declaration | ";")* "}" }

    element_declaration {
        modifier* type name:Name "(" ")" dims? ("default" element_value)? ";"
            => outline.add(Kind::Method, span!(name), span!()),
    }

    annotation { "@" name ("(" (sep1<element_value_pair, ","> | element_value)? ")")? }

    element_value_pair { identifier "=" element_value }

    element_value { conditional_expression, annotation, "{" sep<element_value, ","> ","? "}" }

    // Arrays (chapter 10)

    array_initializer { "{" sep<variable_initializer, ","> ","? "}" }

    // Blocks, statements and patterns (chapter 14)

    block { "{" block_statement* "}" }

    #[name = "a statement"]
    block_statement { type_declaration, local_variable_declaration ";", statement }

    local_variable_declaration { variable_modifier* type sep1<variable_declarator, ","> }

    variable_declarator { variable_declarator_id ("=" variable_initializer)? }

    #[name = "a statement"]
    statement {
        block,
        ";",
        labeled_statement,
        expression_statement,
        constructor_invocation,
        if_statement,
        assert_statement,
        switch_statement,
        while_statement,
        do_statement,
        for_statement,
        break_statement,
        continue_statement,
        return_statement,
        throw_statement,
        synchronized_statement,
        try_statement,
        // `yield x;` declares no variable, and `yield (x);` calls no method.
        #[rank(1)] yield_statement,
    }

    labeled_statement { identifier ":" statement }

    expression_statement { statement_expression ";" }

    statement_expression {
        assignment,
        pre_increment_expression,
        post_increment_expression,
        method_invocation,
        instance_creation_expression,
    }

    constructor_invocation {
        type_arguments? ("this" | "super") arguments ";",
        (name | primary) "." type_arguments? "super" arguments ";",
    }

    if_statement {
        #[prefer(shift)] "if" "(" expression ")" statement,
        "if" "(" expression ")" statement "else" statement,
    }

    assert_statement { "assert" expression (":" expression)? ";" }

    switch_statement { "switch" "(" expression ")" switch_block }

    switch_block { "{" switch_rule+ "}", "{" switch_group* "}" }

    switch_rule { switch_label "->" (expression ";" | block | throw_statement) }

    switch_group { switch_label ":" block_statement* }

    switch_label {
        // `case Empty()` is a pattern, as a call is no constant.
        #[rank(1)] "case" sep1<pattern, ","> guard?,
        "case" sep1<conditional_expression, ","> ("," "default")?,
        "default",
    }

    guard { "when" conditional_expression }

    while_statement { "while" "(" expression ")" statement }

    do_statement { "do" statement "while" "(" expression ")" ";" }

    for_statement {
        "for" "(" for_init? ";" expression? ";" statement_expressions? ")" statement,
        "for" "(" variable_modifier* type variable_declarator_id ":" expression ")" statement,
    }

    for_init { statement_expressions, local_variable_declaration }

    statement_expressions { sep1<statement_expression, ","> }

    break_statement { "break" Name? ";" }

    yield_statement { "yield" expression ";" }

    continue_statement { "continue" Name? ";" }

    return_statement { "return" expression? ";" }

    throw_statement { "throw" expression ";" }

    synchronized_statement { "synchronized" "(" expression ")" block }

    try_statement {
        "try" block catch_clause+,
        "try" block catch_clause* finally,
        "try" resource_specification block catch_clause* finally?,
    }

    catch_clause { "catch" "(" variable_modifier* catch_type variable_declarator_id ")" block }

    catch_type { class_type ("|" annotated<class_type>)* }

    finally { "finally" block }

    resource_specification { "(" sep1<resource, ";"> ";"? ")" }

    resource { variable_modifier* type variable_declarator_id "=" expression, name, field_access, "this" }

    pattern { type_pattern, record_pattern }

    type_pattern { variable_modifier* type (Name | "_") }

    record_pattern { reference_type "(" sep<(pattern | "_"), ","> ")" }

    // Expressions (chapter 15)

    #[transparent]
    primary { primary_no_new_array, array_creation_expression, initialized_array_creation }

    #[transparent]
    primary_no_new_array {
        literal,
        class_literal,
        "this",
        name "." "this",
        "(" expression ")",
        instance_creation_expression,
        field_access,
        array_access,
        method_invocation,
        method_reference,
    }

    literal { Integer, FloatingPoint, "true", "false", Character, String, TextBlock, "null" }

    class_literal { (name | primitive_type) dims? "." "class", "void" "." "class" }

    instance_creation_expression { ((name | primary) ".")? unqualified_creation }

    unqualified_creation {
        "new" type_arguments? annotated<class_type> ("<" ">")? arguments anonymous_class?,
    }

    arguments { "(" sep<expression, ","> ")" }

    array_creation_expression { "new" annotation* (primitive_type | class_type) dim_expression+ dims? }

    initialized_array_creation { "new" annotation* (primitive_type | class_type) dims array_initializer }

    dim_expression { annotation* "[" expression "]" }

    array_access { (name | primary_no_new_array | initialized_array_creation) "[" expression "]" }

    #[inline] super_class { (name ".")? "super" }

    field_access { (primary | super_class) "." Name }

    method_invocation {
        identifier arguments,
        (name | primary | super_class) "." type_arguments? Name arguments,
    }

    method_reference {
        (primary | super_class | annotated<reference_type>) "::" type_arguments? Name,
        annotated<reference_type> "::" type_arguments? "new",
    }

    #[name = "an expression"]
    #[transparent]
    expression { lambda_expression, assignment_expression }

    lambda_expression { lambda_parameters "->" (expression | block) => outline.lambdas += 1 }

    lambda_parameters {
        concise_parameter,
        "(" sep<concise_parameter, ","> ")",
        "(" sep1<formal_parameter, ","> ")",
    }

    concise_parameter { identifier, "_" }

    #[transparent]
    assignment_expression { conditional_expression, assignment }

    assignment { left_hand_side assignment_operator expression }

    left_hand_side { name, field_access, array_access, "(" expression ")" }

    #[name = "an assignment"]
    assignment_operator { "=", "*=", "/=", "%=", "+=", "-=", "<<=", ">>=", ">>>=", "&=", "^=", "|=" }

    #[name = "an expression"]
    #[transparent]
    conditional_expression {
        conditional_or_expression,
        conditional_or_expression "?" expression ":" (conditional_expression | lambda_expression),
    }

    #[transparent]
    conditional_or_expression {
        conditional_and_expression,
        conditional_or_expression "||" conditional_and_expression,
    }

    #[transparent]
    conditional_and_expression {
        inclusive_or_expression,
        conditional_and_expression "&&" inclusive_or_expression,
    }

    #[transparent]
    inclusive_or_expression {
        exclusive_or_expression,
        inclusive_or_expression "|" exclusive_or_expression,
    }

    #[transparent]
    exclusive_or_expression { and_expression, exclusive_or_expression "^" and_expression }

    #[transparent]
    and_expression { equality_expression, and_expression "&" equality_expression }

    #[transparent]
    equality_expression {
        relational_expression,
        equality_expression ("==" | "!=") relational_expression,
    }

    #[transparent]
    relational_expression {
        shift_expression,
        relational_expression ("<" | ">" | "<=" | ">=") shift_expression,
        relational_expression "instanceof" (annotated<reference_type> | pattern),
    }

    #[transparent]
    shift_expression {
        additive_expression,
        shift_expression ("<<" | ">>" | ">>>") additive_expression,
    }

    #[transparent]
    additive_expression {
        multiplicative_expression,
        additive_expression ("+" | "-") multiplicative_expression,
    }

    #[transparent]
    multiplicative_expression {
        unary_expression,
        multiplicative_expression ("*" | "/" | "%") unary_expression,
    }

    #[name = "an expression"]
    #[transparent]
    unary_expression {
        pre_increment_expression,
        ("+" | "-") unary_expression,
        unary_expression_not_plus_minus,
    }

    pre_increment_expression { ("++" | "--") unary_expression }

    #[transparent]
    unary_expression_not_plus_minus {
        postfix_expression,
        ("~" | "!") unary_expression,
        cast_expression,
        switch_expression,
    }

    #[transparent]
    postfix_expression { primary, name, post_increment_expression }

    post_increment_expression { postfix_expression ("++" | "--") }

    cast_expression {
        "(" annotated<primitive_type> ")" unary_expression,
        "(" annotated<reference_type> additional_bound* ")" (unary_expression_not_plus_minus | lambda_expression),
    }

    switch_expression { "switch" "(" expression ")" switch_block }
}
