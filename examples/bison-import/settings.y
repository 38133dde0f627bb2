/* The parser of a program's settings file. Bison builds it, and errok imports it unchanged.  */

%code {
  #include "settings.h"
}

%define api.value.type {struct value *}
%define parse.error detailed

%token NAME "name"
%token NUMBER "number"
%token STRING "string"
%token SECTION "section"
%token ON OFF

%%

entries
  : %empty            { $$ = new_list(); }
  | entries entry     { $$ = append($1, $2); }
  | entries error ';' { $$ = $1; yyerrok; }
  ;

entry
  : section
  | setting
  ;

section
  : "section" "name" '{' entries '}' { $$ = new_entry($2, $4); }
  ;

setting
  : "name"[key] '=' value ';' { $$ = new_entry($key, $value); }
  ;

value
  : "number"
  | "string"
  | ON             { $$ = new_flag(1); }
  | OFF            { $$ = new_flag(0); }
  | '[' values ']' { $$ = $2; }
  ;

values
  : value            { $$ = append(new_list(), $1); }
  | values ',' value { $$ = append($1, $3); }
  ;
