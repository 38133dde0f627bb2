/* A calculator with three slips: a `}` is missing, an action has a stray `)`
   after it, and a `:` is left out. Each costs one message, and no rule.  */

%token NUMBER NAME
%token PRINT "print"
%left '+' '-'
%left '*' '/'

%%

program
  : %empty
  | program statement
  ;

statement
  : NAME '=' expression ';'     { assign($1, $3);
  | "print" arguments ';'       { end_line(); }
  | error ';'                   { yyerrok; }
  ;

arguments
  : expression                  { print($1); }
  | arguments ',' expression    { print($3); }
  ;

expression
  : expression '+' expression   { $$ = $1 + $3; }
  | expression '-' expression   { $$ = $1 - $3; } )
  | expression '*' expression   { $$ = $1 * $3; }
  | expression '/' expression   { $$ = $1 / $3; }
  | operand
  ;

operand
    NUMBER
  | NAME                        { $$ = value_of($1); }
  | '(' expression ')'          { $$ = $2; }
  ;
