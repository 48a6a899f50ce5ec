// JavaScript's tokens, for `javascript.rs` and the language server.
//
// The mode tells what a `/` means: in `Main` an operand is due, so it starts a regex, and in
// `Operator` it divides. An opening bracket leaves on the stack the mode that follows its closer.

let unicode = r"\\u([0-9a-fA-F]{4}|\{[0-9a-fA-F]+\})";
let name = (r"[\p{ID_Start}$_]" | unicode) (r"[\p{ID_Continue}$\u{200C}\u{200D}]" | unicode)*;
let space = r"[\s\u{FEFF}]+";
let comment = r"//[^\n\u{2028}\u{2029}]*" | "/*" ~"*/";
let escape = r"\\(.|\n)";
let digits = r"[0-9][0-9_]*";
let in_regex = r"[^/\\\[\n]|\\.|\[([^\]\\\n]|\\.)*\]";

r"\A#!.*" => Token::Comment,
#[goto(Operator)] ("/" in_regex+ "/" r"[a-z]*") - r"/\*.*" => Token::Regex,
use Common;

mode Operator {
    #[goto(Main)] "/" | "/=" => Token::Sign,
    use Common;
}

// After `if` and its like, the closing parenthesis is followed by a statement.
mode Head {
    #[goto(Main)] "(" => |lex| { lex.push(JavaScriptMode::Main); Token::Sign }
    "await" => Token::Keyword,
    use Common;
}

// After a dot, no name is a keyword.
mode Property {
    #[goto(Operator)] name => Token::Name,
    use Common;
}

mode Common {
    space => skip,
    comment => Token::Comment,

    #[goto(Head)] "if" | "for" | "while" | "with" => Token::Keyword,
    #[goto(Main)] "await" | "break" | "case" | "catch" | "class" | "const" | "continue" | "default" | "delete"
        | "do" | "else" | "export" | "extends" | "finally" | "function" | "import" | "in" | "instanceof" | "let"
        | "new" | "of" | "return" | "switch" | "throw" | "try" | "typeof" | "var" | "void" | "yield" => Token::Keyword,
    #[goto(Operator)] "false" | "null" | "super" | "this" | "true" => Token::Keyword,
    #[goto(Operator)] "#"? name => Token::Name,

    #[goto(Operator)] r"0[xXoObB][0-9a-fA-F_]+n?" | digits "n" => Token::Number,
    #[goto(Operator)] (digits ("." digits?)? | "." digits) (r"[eE][+-]?" digits)? => Token::Number,
    #[goto(Operator)] "'" (r"[^'\\\n]" | escape)* "'" | '"' (r#"[^"\\\n]"# | escape)* '"' => Token::String,
    #[goto(Operator)] "`" => |lex| { lex.push(JavaScriptMode::Template); Token::Template }

    #[goto(Operator)] "(" | "[" => |lex| { lex.push(JavaScriptMode::Main); Token::Sign }
    #[goto(Main)] "{" => |lex| { lex.push(JavaScriptMode::Main); Token::Sign }
    #[pop] ")" | "]" | "}" => Token::Sign,
    #[goto(Property)] "." => Token::Sign,
    #[goto(Property)] "?." / !r"[0-9]" => Token::Sign,
    "++" | "--" => Token::Sign,
    #[goto(Main)] r"[,;:~?]|\.\.\.|=>|[=!]={0,2}|([-+*%^<>&|]|\*\*|<<|>>>?|&&|\|\||\?\?)=?" => Token::Sign,
}

// As in the standard, there is a text before each `${` and before the end, even if it is empty.
mode Template {
    #[goto(AfterText)] (r"[^`\\$]" | escape | "$"+ (r"[^`\\${]" | escape))* "$"* / "`" | "${" => Token::Template,
    _ => Token::Unclosed,
}

mode AfterText {
    #[goto(Template)] "${" => |lex| { lex.push(JavaScriptMode::Main); Token::Sign }
    #[pop] "`" => Token::Template,
}
