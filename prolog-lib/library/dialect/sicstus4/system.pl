% library(system) of SICStus Prolog 4, which is that of version 3.

:- module(sicstus4_system, []).
:- set_module(autoload(false)).

:- reexport(library(dialect/sicstus/system)).
