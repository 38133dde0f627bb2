/* Calls yyerrok before a token is consumed. */
%token YY ZZ
%%
slist : slist stmt ';' | stmt ';' ;
stmt  : ZZ | error { yyerrok; } ;
