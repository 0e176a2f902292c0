% library(terms) of SICStus Prolog 4, which is that of version 3.

:- module(sicstus4_terms, []).
:- set_module(autoload(false)).

:- reexport(library(dialect/sicstus/terms)).
