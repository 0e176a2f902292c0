% Loading now the libraries that the program would load later.

:- module(prolog_autoload, [autoload_all/0, autoload_all/1]).

%! autoload_all
%! autoload_all(+Options)
%  Loads each library that a clause of the program calls. With undefined(error), a call of a
%  predicate that nothing defines is an error.
autoload_all :- autoload_all([]).

autoload_all(Options) :-
    option(undefined(Undefined), Options, ignore),
    prolog_walk_code([undefined(Undefined)]).
