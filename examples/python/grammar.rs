//! Python 3.11, as chapter 10 of its reference prints it ("Full Grammar specification", by the Python Software
//! Foundation, under the PSF licence). Every rule is there, with its own predicates. Only markers are added.
//!
//! The notation differs: `[x]` is `x?`, `','.x+` is `x ++ ","`, and the cut, `~`, is not needed. The reference's
//! choices are ordered, and these are not, so a marker stands wherever the order matters.

#[path = "indentation.rs"]
mod indentation;

ll1::grammar! {
    #![tree]
    #![allow(unused)]

    lexer {
        skip r"[ \t\f]+";
        skip r"#[^\r\n]*";
        skip r"\\(\r?\n|\r)";
        NEWLINE = r"\r?\n|\r";
        Identifier = r"[_\p{XID_Start}]\p{XID_Continue}*";

        let Digits = "[0-9](_?[0-9])*";
        let Exponent = "[eE][+-]?(?&Digits)";
        let Float = r"((?&Digits)?\.(?&Digits)|(?&Digits)\.)(?&Exponent)?|(?&Digits)(?&Exponent)";
        let Decimal = "[1-9](_?[0-9])*|0(_?0)*";
        let Based = "0([bB](_?[01])+|[oO](_?[0-7])+|[xX](_?[0-9a-fA-F])+)";
        NUMBER = "(?&Decimal)|(?&Based)|(?&Float)|((?&Float)|(?&Digits))[jJ]";

        let Escape = r"\\(\r\n|(?s:.))";
        let Short = r#"'([^'\\\r\n]|(?&Escape))*'|"([^"\\\r\n]|(?&Escape))*""#;
        let Long = r#"'''('{0,2}([^'\\]|(?&Escape)))*'''|"""("{0,2}([^"\\]|(?&Escape)))*""""#;
        STRING = "([uUrRfFbB]|[rR][fFbB]|[fFbB][rR])?((?&Short)|(?&Long))";

        INDENT;
        DEDENT;
        ENDMARKER;
        #[error("this line's indentation matches no outer level")]
        BadIndent;
        // Python gives the first only on request, and leaves the second out of its reference.
        TYPE_COMMENT;
        invalid_default;
        filter indentation::lay_out;
    }

    // What the reference leaves to its tokenizer. A soft keyword is a name too.
    NAME = Identifier | "match" | "case" | "_";
    ASYNC = "async";
    AWAIT = "await";

    // Starting rules
    pub file = statements? ENDMARKER;
    interactive = statement_newline;
    eval = expressions NEWLINE* ENDMARKER;
    func_type = "(" type_expressions? ")" "->" expression NEWLINE* ENDMARKER;
    fstring = star_expressions;

    // General statements
    statements = statement+;
    statement = compound_stmt | simple_stmts;
    statement_newline = compound_stmt NEWLINE | simple_stmts | NEWLINE | ENDMARKER;
    simple_stmts = #[prefer] simple_stmt !";" NEWLINE | simple_stmt ++ ";" ";"? NEWLINE;
    simple_stmt
        = #[try] assignment
        | star_expressions
        | return_stmt
        | import_stmt
        | raise_stmt
        | "pass"
        | del_stmt
        | yield_stmt
        | assert_stmt
        | "break"
        | "continue"
        | global_stmt
        | nonlocal_stmt;
    compound_stmt
        = function_def
        | if_stmt
        | class_def
        | with_stmt
        | for_stmt
        | try_stmt
        | while_stmt
        | #[try] match_stmt;

    // Simple statements
    assignment
        = #[try] NAME ":" expression ("=" annotated_rhs)?
        | #[try] ("(" single_target ")" | #[try] single_subscript_attribute_target) ":" expression
            ("=" annotated_rhs)?
        | #[try] (star_targets "=")+ (yield_expr | star_expressions) !"=" TYPE_COMMENT?
        | single_target augassign (yield_expr | star_expressions);
    annotated_rhs = yield_expr | star_expressions;
    augassign = "+=" | "-=" | "*=" | "@=" | "/=" | "%=" | "&=" | "|=" | "^=" | "<<=" | ">>=" | "**=" | "//=";
    return_stmt = "return" star_expressions?;
    raise_stmt = "raise" expression ("from" expression)? | "raise";
    global_stmt = "global" NAME ++ ",";
    nonlocal_stmt = "nonlocal" NAME ++ ",";
    del_stmt = "del" del_targets &(";" | NEWLINE);
    yield_stmt = yield_expr;
    assert_stmt = "assert" expression ("," expression)?;
    import_stmt = import_name | import_from;
    import_name = "import" dotted_as_names;
    import_from
        = "from" ("." | "...")* dotted_name "import" import_from_targets
        | "from" ("." | "...")+ "import" import_from_targets;
    import_from_targets = "(" import_from_as_names ","? ")" | import_from_as_names !"," | "*";
    import_from_as_names = import_from_as_name ++ ",";
    import_from_as_name = NAME ("as" NAME)?;
    dotted_as_names = dotted_as_name ++ ",";
    dotted_as_name = dotted_name ("as" NAME)?;
    dotted_name = dotted_name "." NAME | NAME;

    // Compound statements
    block = NEWLINE INDENT statements DEDENT | simple_stmts;
    decorators = ("@" named_expression NEWLINE)+;
    class_def = decorators class_def_raw | class_def_raw;
    class_def_raw = "class" NAME ("(" arguments? ")")? ":" block;
    function_def = decorators function_def_raw | function_def_raw;
    function_def_raw
        = "def" NAME "(" params? ")" ("->" expression)? ":" func_type_comment? block
        | ASYNC "def" NAME "(" params? ")" ("->" expression)? ":" func_type_comment? block;
    params = parameters;
    parameters
        = slash_no_default param_no_default* param_with_default* star_etc?
        | slash_with_default param_with_default* star_etc?
        | param_no_default+ param_with_default* star_etc?
        | param_with_default+ star_etc?
        | star_etc;
    slash_no_default = param_no_default+ "/" "," | param_no_default+ "/" &")";
    slash_with_default
        = param_no_default* param_with_default+ "/" ","
        | param_no_default* param_with_default+ "/" &")";
    star_etc
        = #[try] "*" param_no_default param_maybe_default* kwds?
        | "*" param_no_default_star_annotation param_maybe_default* kwds?
        | "*" "," param_maybe_default+ kwds?
        | kwds;
    kwds = "**" param_no_default;
    param_no_default = param "," TYPE_COMMENT? | param TYPE_COMMENT? &")";
    param_no_default_star_annotation
        = param_star_annotation "," TYPE_COMMENT?
        | param_star_annotation TYPE_COMMENT? &")";
    param_with_default = param default "," TYPE_COMMENT? | param default TYPE_COMMENT? &")";
    param_maybe_default = param default? "," TYPE_COMMENT? | param default? TYPE_COMMENT? &")";
    param = NAME annotation?;
    param_star_annotation = NAME star_annotation;
    annotation = ":" expression;
    star_annotation = ":" star_expression;
    default = "=" expression | invalid_default;
    if_stmt = "if" named_expression ":" block elif_stmt | "if" named_expression ":" block else_block?;
    elif_stmt = "elif" named_expression ":" block elif_stmt | "elif" named_expression ":" block else_block?;
    else_block = "else" ":" block;
    while_stmt = "while" named_expression ":" block else_block?;
    for_stmt
        = "for" star_targets "in" star_expressions ":" TYPE_COMMENT? block else_block?
        | ASYNC "for" star_targets "in" star_expressions ":" TYPE_COMMENT? block else_block?;
    with_stmt
        = #[try] "with" "(" with_item ++ "," ","? ")" ":" block
        | "with" with_item ++ "," ":" TYPE_COMMENT? block
        | #[try] ASYNC "with" "(" with_item ++ "," ","? ")" ":" block
        | ASYNC "with" with_item ++ "," ":" TYPE_COMMENT? block;
    with_item = expression "as" star_target &("," | ")" | ":") | expression;
    try_stmt
        = "try" ":" block finally_block
        | "try" ":" block except_block+ else_block? finally_block?
        | "try" ":" block except_star_block+ else_block? finally_block?;
    except_block = "except" expression ("as" NAME)? ":" block | "except" ":" block;
    except_star_block = "except" "*" expression ("as" NAME)? ":" block;
    finally_block = "finally" ":" block;
    match_stmt = "match" subject_expr ":" NEWLINE INDENT case_block+ DEDENT;
    subject_expr = star_named_expression "," star_named_expressions? | named_expression;
    case_block = "case" patterns guard? ":" block;
    guard = "if" named_expression;
    patterns = open_sequence_pattern | pattern;
    pattern = as_pattern | or_pattern;
    as_pattern = or_pattern "as" pattern_capture_target;
    or_pattern = closed_pattern ++ "|";
    closed_pattern
        = literal_pattern | capture_pattern | wildcard_pattern | value_pattern | group_pattern
        | sequence_pattern | mapping_pattern | class_pattern;
    literal_pattern = signed_number !("+" | "-") | complex_number | strings | "None" | "True" | "False";
    literal_expr = signed_number !("+" | "-") | complex_number | strings | "None" | "True" | "False";
    complex_number = signed_real_number "+" imaginary_number | signed_real_number "-" imaginary_number;
    signed_number = NUMBER | "-" NUMBER;
    signed_real_number = real_number | "-" real_number;
    real_number = NUMBER;
    imaginary_number = NUMBER;
    capture_pattern = pattern_capture_target;
    pattern_capture_target = !"_" NAME !("." | "(" | "=");
    wildcard_pattern = "_";
    value_pattern = attr !("." | "(" | "=");
    attr = name_or_attr "." NAME;
    name_or_attr = attr | NAME;
    group_pattern = "(" pattern ")";
    sequence_pattern = "[" maybe_sequence_pattern? "]" | "(" open_sequence_pattern? ")";
    open_sequence_pattern = maybe_star_pattern "," maybe_sequence_pattern?;
    maybe_sequence_pattern = maybe_star_pattern ++ "," ","?;
    maybe_star_pattern = star_pattern | pattern;
    star_pattern = "*" pattern_capture_target | "*" wildcard_pattern;
    mapping_pattern
        = "{" "}"
        | "{" double_star_pattern ","? "}"
        | "{" items_pattern "," double_star_pattern ","? "}"
        | "{" items_pattern ","? "}";
    items_pattern = key_value_pattern ++ ",";
    key_value_pattern = (literal_expr | attr) ":" pattern;
    double_star_pattern = "**" pattern_capture_target;
    class_pattern
        = name_or_attr "(" ")"
        | name_or_attr "(" positional_patterns ","? ")"
        | name_or_attr "(" keyword_patterns ","? ")"
        | name_or_attr "(" positional_patterns "," keyword_patterns ","? ")";
    positional_patterns = pattern ++ ",";
    keyword_patterns = keyword_pattern ++ ",";
    keyword_pattern = NAME "=" pattern;
    expressions = expression ("," expression)+ ","? | expression "," | expression;
    expression = disjunction "if" disjunction "else" expression | disjunction | lambdef;
    yield_expr = "yield" "from" expression | "yield" star_expressions?;
    star_expressions = star_expression ("," star_expression)+ ","? | star_expression "," | star_expression;
    star_expression = "*" bitwise_or | expression;
    star_named_expressions = star_named_expression ++ "," ","?;
    star_named_expression = "*" bitwise_or | named_expression;
    assignment_expression = NAME ":=" expression;
    named_expression = assignment_expression | expression !":=";
    disjunction = conjunction ("or" conjunction)+ | conjunction;
    conjunction = inversion ("and" inversion)+ | inversion;
    inversion = "not" inversion | comparison;
    comparison = bitwise_or compare_op_bitwise_or_pair+ | bitwise_or;
    compare_op_bitwise_or_pair
        = eq_bitwise_or | noteq_bitwise_or | lte_bitwise_or | lt_bitwise_or | gte_bitwise_or | gt_bitwise_or
        | notin_bitwise_or | in_bitwise_or | isnot_bitwise_or | is_bitwise_or;
    eq_bitwise_or = "==" bitwise_or;
    noteq_bitwise_or = ("!=") bitwise_or;
    lte_bitwise_or = "<=" bitwise_or;
    lt_bitwise_or = "<" bitwise_or;
    gte_bitwise_or = ">=" bitwise_or;
    gt_bitwise_or = ">" bitwise_or;
    notin_bitwise_or = "not" "in" bitwise_or;
    in_bitwise_or = "in" bitwise_or;
    isnot_bitwise_or = "is" "not" bitwise_or;
    is_bitwise_or = "is" bitwise_or;
    bitwise_or = bitwise_or "|" bitwise_xor | bitwise_xor;
    bitwise_xor = bitwise_xor "^" bitwise_and | bitwise_and;
    bitwise_and = bitwise_and "&" shift_expr | shift_expr;
    shift_expr = shift_expr "<<" sum | shift_expr ">>" sum | sum;
    sum = sum "+" term | sum "-" term | term;
    term = term "*" factor | term "/" factor | term "//" factor | term "%" factor | term "@" factor | factor;
    factor = "+" factor | "-" factor | "~" factor | power;
    power = await_primary "**" factor | await_primary;
    await_primary = AWAIT primary | primary;
    primary = primary "." NAME | primary genexp | primary "(" arguments? ")" | primary "[" slices "]" | atom;
    slices = #[prefer] slice !"," | (slice | starred_expression) ++ "," ","?;
    slice = expression? ":" expression? (":" expression?)? | named_expression;
    atom
        = NAME | "True" | "False" | "None" | strings | NUMBER | (tuple | group | genexp) | (list | listcomp)
        | (dict | set | dictcomp | setcomp) | "...";
    group = "(" (yield_expr | named_expression) ")";
    lambdef = "lambda" lambda_params? ":" expression;
    lambda_params = lambda_parameters;
    lambda_parameters
        = lambda_slash_no_default lambda_param_no_default* lambda_param_with_default* lambda_star_etc?
        | lambda_slash_with_default lambda_param_with_default* lambda_star_etc?
        | lambda_param_no_default+ lambda_param_with_default* lambda_star_etc?
        | lambda_param_with_default+ lambda_star_etc?
        | lambda_star_etc;
    lambda_slash_no_default = lambda_param_no_default+ "/" "," | lambda_param_no_default+ "/" &":";
    lambda_slash_with_default
        = lambda_param_no_default* lambda_param_with_default+ "/" ","
        | lambda_param_no_default* lambda_param_with_default+ "/" &":";
    lambda_star_etc
        = "*" lambda_param_no_default lambda_param_maybe_default* lambda_kwds?
        | "*" "," lambda_param_maybe_default+ lambda_kwds?
        | lambda_kwds;
    lambda_kwds = "**" lambda_param_no_default;
    lambda_param_no_default = lambda_param "," | lambda_param &":";
    lambda_param_with_default = lambda_param default "," | lambda_param default &":";
    lambda_param_maybe_default = lambda_param default? "," | lambda_param default? &":";
    lambda_param = NAME;

    // Literals
    strings = STRING+;
    list = "[" star_named_expressions? "]";
    tuple = "(" (star_named_expression "," star_named_expressions?)? ")";
    set = "{" star_named_expressions "}";
    dict = "{" double_starred_kvpairs? "}";
    double_starred_kvpairs = double_starred_kvpair ++ "," ","?;
    double_starred_kvpair = "**" bitwise_or | kvpair;
    kvpair = expression ":" expression;
    for_if_clauses = for_if_clause+;
    for_if_clause
        = ASYNC "for" star_targets "in" disjunction ("if" disjunction)*
        | "for" star_targets "in" disjunction ("if" disjunction)*;
    listcomp = "[" named_expression for_if_clauses "]";
    setcomp = "{" named_expression for_if_clauses "}";
    genexp = "(" (assignment_expression | expression !":=") for_if_clauses ")";
    dictcomp = "{" kvpair for_if_clauses "}";

    // Function call arguments
    arguments = args ","? &")";
    args
        = #[try] (starred_expression | (assignment_expression | expression !":=") !"=") ++ ","
            #[try] ("," kwargs)?
        | kwargs;
    kwargs
        = #[try] kwarg_or_starred ++ "," "," #[try] kwarg_or_double_starred ++ ","
        | #[try] kwarg_or_starred ++ ","
        | #[try] kwarg_or_double_starred ++ ",";
    starred_expression = "*" expression;
    kwarg_or_starred = NAME "=" expression | starred_expression;
    kwarg_or_double_starred = NAME "=" expression | "**" expression;

    // Assignment targets
    star_targets = #[prefer] star_target !"," | star_target ("," star_target)* ","?;
    star_targets_list_seq = star_target ++ "," ","?;
    star_targets_tuple_seq = star_target ("," star_target)+ ","? | star_target ",";
    star_target = "*" (!"*" star_target) | target_with_star_atom;
    target_with_star_atom
        = #[try] t_primary "." NAME !t_lookahead
        | #[try] t_primary "[" slices "]" !t_lookahead
        | star_atom;
    star_atom
        = NAME
        | "(" target_with_star_atom ")"
        | "(" star_targets_tuple_seq? ")"
        | "[" star_targets_list_seq? "]";
    single_target = #[try] single_subscript_attribute_target | NAME | "(" single_target ")";
    single_subscript_attribute_target
        = t_primary "." NAME !t_lookahead
        | t_primary "[" slices "]" !t_lookahead;
    t_primary
        = t_primary "." NAME &t_lookahead
        | t_primary "[" slices "]" &t_lookahead
        | t_primary genexp &t_lookahead
        | t_primary "(" arguments? ")" &t_lookahead
        | atom &t_lookahead;
    t_lookahead = "(" | "[" | ".";
    del_targets = del_target ++ "," ","?;
    del_target
        = #[try] t_primary "." NAME !t_lookahead
        | #[try] t_primary "[" slices "]" !t_lookahead
        | del_t_atom;
    del_t_atom = NAME | #[prefer] "(" del_target ")" | "(" del_targets? ")" | "[" del_targets? "]";
    type_expressions
        = expression ++ "," "," "*" expression "," "**" expression
        | expression ++ "," "," "*" expression
        | expression ++ "," "," "**" expression
        | "*" expression "," "**" expression
        | "*" expression
        | "**" expression
        | expression ++ ",";
    func_type_comment = NEWLINE TYPE_COMMENT &(NEWLINE INDENT) | TYPE_COMMENT;
}
