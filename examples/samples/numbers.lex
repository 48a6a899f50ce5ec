let digit = r"[0-9]";

digit+ ("." digit+)? => "number",
