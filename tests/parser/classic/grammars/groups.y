/* Recovers only inside parentheses. */
%token YY ZZ
%%
slist : slist stmt ';' | stmt ';' ;
stmt  : ZZ | '(' stmt ')' | '(' error ')' ;
