/*  Catching errors by their kind, such as `file_error` or `evaluation_error`. Clauses for
    exceptions:error_term(Kind, Formal), exception_term(Kind, Ball) and exception_type(Kind, Kinds)
    add kinds.
*/

:- module(exceptions, [catch/4, catch/5, error_term/2, exception/2, exception_term/2, exception_type/2]).
:- set_module(autoload(false)).

:- meta_predicate catch(0, +, ?, 0), catch(0, +, ?, 0, 0).

:- multifile error_term/2.
:- multifile exception_term/2.
:- multifile exception_type/2.
:- dynamic exception_type/2.

%! catch(:Goal, +Kind, ?Ball, :Recovery)
%! catch(:Goal, +Kind, ?Ball, :Recovery, :Otherwise)
%  As catch/3, for balls of Kind only: a name, a list of kinds, or `\+ Kind`. Otherwise is called
%  after each solution of Goal.
catch(Goal, Kind, Ball, Recovery) :- catch(Goal, Kind, Ball, Recovery, true).

catch(Goal, Kind, Ball, Recovery, Otherwise) :-
    must_be(nonvar, Kind),
    catch(Goal, Thrown, true),
    (   var(Thrown) -> call(Otherwise)
    ;   is_of(Kind, Thrown), Ball = Thrown -> call(Recovery)
    ;   throw(Thrown)
    ).

%! exception(+Kind, ?Ball)
%  Ball is of Kind, or will be checked for that when it is bound, as the catcher of catch/3 is.
exception(Kind, Ball) :- must_be(nonvar, Kind), freeze(Ball, is_of(Kind, Ball)).

is_of(Kind, Ball) :-
    (   is_list(Kind) -> once(( member(Each, Kind), is_of(Each, Ball) ))
    ;   Kind = (\+ Other) -> \+ is_of(Other, Ball)
    ;   \+ ( error_term(Kind, _) ; exception_term(Kind, _) ; exception_type(Kind, _) )
    ->  existence_error(exception_type, Kind)
    ;   error_term(Kind, Formal), subsumes_term(error(Formal, _), Ball) -> true
    ;   exception_term(Kind, Pattern), subsumes_term(Pattern, Ball) -> true
    ;   exception_type(Kind, Kinds), is_of(Kinds, Ball) -> true
    ).

%! error_term(?Kind, ?Formal)
%  error(Formal, _) is of Kind.
error_term(instantiation_error, instantiation_error).
error_term(uninstantiation_error, uninstantiation_error(_)).
error_term(type_error, type_error(_, _)).
error_term(domain_error, domain_error(_, _)).
error_term(existence_error, existence_error(_, _)).
error_term(existence_error, existence_error(_, _, _)).
error_term(permission_error, permission_error(_, _, _)).
error_term(representation_error, representation_error(_)).
error_term(evaluation_error, evaluation_error(_)).
error_term(resource_error, resource_error(_)).
error_term(syntax_error, syntax_error(_)).
error_term(timeout, timeout_error(_, _)).
error_term(network_error, socket_error(_, _)).
error_term(file_error, io_error(_, _)).
error_term(file_error, existence_error(Kind, _)) :- member(Kind, [source_sink, file, directory]).
error_term(file_error, permission_error(_, Kind, _)) :- member(Kind, [source_sink, file, directory]).

%! exception_term(?Kind, ?Ball)
%  Ball is of Kind.
exception_term(timeout, time_limit_exceeded).
exception_term(timeout, time_limit_exceeded(_)).

%! exception_type(?Kind, ?Kinds)
%  Kind stands for Kinds.
