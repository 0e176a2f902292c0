/*  Predicates of DEC-10 Prolog and C-Prolog.
*/

:- module(edinburgh, [display/2, fileerrors/2, reconsult/1]).

:- reexport(library(backcomp), [display/1, unknown/2]).

:- meta_predicate reconsult(:).

%! display(+Stream, +Term)
%  As display/1, on Stream.
display(Stream, Term) :- write_term(Stream, Term, [quoted(true), ignore_ops(true), no_lists(true), brace_terms(false)]).

%! fileerrors(-Old, +New)
%  Old is `true`: a file that cannot be opened is always an error. New must be `true` too.
fileerrors(true, New) :-
    must_be(boolean, New),
    ( New == true -> true ; permission_error(modify, flag, fileerrors) ).

%! reconsult(:Files)
%  As consult/1.
reconsult(Files) :- consult(Files).
