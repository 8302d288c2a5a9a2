"""A file of each tool, with what a reader could trip over."""

YACC = r"""/* A %% in a comment. */
%{
#include <stdio.h>
static const char *closer = "%}"; /* %} */
%}
%require "3.0"
%code requires { struct pair { int a, b; }; }
%union { int number; char *text; }
%define parse.error verbose
%name-prefix="calc_"
%token <number> NUM 300 "number" <text> ID _("name")
%token LE "<=" IF THEN ELSE
%type <number> exp
%destructor { free($$); } <text>
%precedence THEN
%precedence ELSE
%nonassoc "<="
%left '+' '-'
%right NEG
%start line.list
%%
exp[sum]: exp[left] '+' exp [right] { $sum = $left + $right; }
   | exp "<=" exp  { puts("}"); /* } */ putchar('}'); // }
                   }
   | '-' exp { $$ = -$2; } %prec NEG
   | "number" | '{' exp '}' { if (1) { $$ = $2; } }
line.list: %empty | line.list line '\n' ;
line: IF exp THEN line | IF exp THEN line ELSE line
   | "name" { enter(); } ' ' <number>{ $$ = 1; } exp { leave(); }
   ; | error
%%
int main(void) { return yyparse(); } /* it's unbalanced: { %% */
"""

ANTLR = r"""/** A small language. */
grammar Tiny;
options { language = Java; }
tokens { INDENT }
@parser::members { String close = "}"; }
program : statement+ EOF ;
statement returns [int[] value] locals [int n = 0] @init { n = 1; }
    : name=ID '=' values+=sum[0] (',' values+=sum[0])*? ';' # Assign
    | {ready()}? 'print' sum[1]? ';' { print("{"); }        # Print
    ;
    catch [Exception e] { }
sum[int depth] : <assoc=right> sum PLUS sum | sum '+' | (ID | INT) | ;
PLUS : '+' ;
ID : LETTER+ ;
INT : [0-9'"\]]+ ;
fragment LETTER : [a-z{] | 'A'..'Z' ;
SPACE : [ \t]+ -> skip ;
"""

JFLAP = """<?xml version="1.0" encoding="UTF-8" standalone="no"?><!--Created with JFLAP 7.1.--><structure>&#13;
<type>grammar</type>&#13;
<!--The list of productions.-->&#13;
<production><left>S</left><right>aSB</right></production>
<production><left>S</left><right/></production>
<production><left>B</left><right>&lt;id</right></production>
</structure>
"""

EBNF = """notation: ebnf
list -> item { ',' item } [ ';' ]
item -> ( name | number )+ | '(' list? ')'
"""


def meaning(grammar):
    return grammar.start, grammar.rules, grammar.precedence


def rules(grammar):
    return [f"{rule.head} -> {' '.join(rule.body)}".strip() for rule in grammar.rules]
