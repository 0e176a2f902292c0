/*  Programs load this library to have their structured comments collected for a documentation
    server, which binwam does not have. library(prolog_xref) reads such comments.
*/

:- module(pldoc, [doc_collect/1, pldoc_loading/0]).

%! doc_collect(+On)
%  Accepts a boolean. Comments stay comments.
doc_collect(On) :- must_be(boolean, On).

%! pldoc_loading
%  Fails: the documentation system is never being loaded.
pldoc_loading :- fail.
