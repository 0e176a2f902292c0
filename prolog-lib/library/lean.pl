% Lean Prolog's meanings of three names that SWI-Prolog uses otherwise. They hold only in a module
% that imports this library.

:- module(lean, [engine_yield/1, current_engine/1, foreach/2]).
:- set_module(autoload(false)).

:- meta_predicate engine_yield(:), foreach(0, 0).

%!  engine_yield(?Answer)
%   Takes `(Answer :- Goal)` from the client, calls Goal, and returns Answer.

engine_yield(Qualified) :-
    strip_module(Qualified, Module, Answer),
    from_engine((Answer :- Goal)),
    call(Module:Goal),
    return(Answer).

%!  current_engine(?Engine)
%   Engine is the running engine. Fails outside any.

current_engine(Engine) :-
    engine_self(Engine).

%!  foreach(:Generator, :Action)
%   Calls Action once for each solution of Generator, whether or not it succeeds. Binds nothing.

foreach(Generator, Action) :-
    (   call(Generator),
        once(Action),
        fail
    ;   true
    ).
