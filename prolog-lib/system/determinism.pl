/*  Promises that a goal succeeds exactly once, and what happens when one is broken.
*/

:- module('$determinism', ['$determinism_error'/4, '$broken_promise'/3]).

%! '$determinism_error'(+Module, +Indicator, +Found, +Kind)
%  As '$broken_promise'/3, for a predicate.
'$determinism_error'(Module, Indicator, Found, Kind) :-
    ( Module == user -> Shown = Indicator ; Shown = Module:Indicator ),
    '$broken_promise'(Shown, Found, Kind).

%! '$broken_promise'(+Culprit, +Found, +Kind)
%  Does what the flag determinism_error says. Then fails if Found is `fail`, and otherwise succeeds.
'$broken_promise'(Culprit, Found, Kind) :-
    Error = error(determinism_error(Culprit, det, Found, Kind), _),
    current_prolog_flag(determinism_error, Action),
    (   Action == error
    ->  throw(Error)
    ;   Action == warning
    ->  print_message(warning, Error)
    ;   true
    ),
    Found \== fail.
