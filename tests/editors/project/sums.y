%{
#include <stdio.h>
int yylex(void);
void yyerror(const char *message);
%}

%union { long number; }
%token <number> NUMBER
%type <number> sum term

%%

lines
  : %empty
  | lines line
  ;

line
  : sum ';'         { printf("%ld\n", $1); }
  | error ';'       { yyerrok; }
  ;

sum
  : term
  | sum '+' term    { $$ = $1 + $3; }
  ;

term
  : NUMBER
  | '(' sum ')'     { $$ = $2; }
  ;
