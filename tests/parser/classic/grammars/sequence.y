/* An `error` with no token after it. */
%token YY ZZ
%%
seq : %empty | seq ZZ { yyerrok; } | seq error ;
