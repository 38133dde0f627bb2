%{
#include <stdio.h>
/* A brace in a comment: } */
%}

%union {
  int number;
  char *text;
}

%token <number> NUMBER
%token <text> NAME
%token PRINT "print" LET "let"
%type <number> expression operand
%left '+' '-'
%left '*'

%%

program
  : %empty
  | program statement
  ;

statement
  : "let" NAME[name] '=' expression ';'
      {
        if (!store($name, $4)) {
          printf("no room for '%s' {\n", $name);
        }
      }
  | "print" arguments ';'  { putchar('\n'); }
  | error ';'              { yyerrok; }
  ;

arguments
  : expression                { show($1); }
  | arguments ',' expression  { show($3); }
  ;

/* The usual precedences. */
expression
  : expression '+' expression  { $$ = $1 + $3; }
  | expression '-' expression  { $$ = $1 - $3; }
  | expression '*' expression  { $$ = $1 * $3; }
  | operand
  ;

operand
  : NUMBER
  | NAME                { $$ = fetch($1); }
  | '(' expression ')'  { $$ = $2; }
  ;

%%

int main(void)
{
  return yyparse() > 0;
}
