/* Recovers at the level of statements. YY belongs nowhere. */
%token YY ZZ
%%
slist : slist stmt ';' | stmt ';' | error ';' { yyerrok; } ;
stmt  : ZZ stmt | ZZ ;
