/*  The short name of library(clp/bounds).
*/

:- module(bounds_alias, []).

:- set_module(autoload(false)).

:- reexport(library(clp/bounds)).
