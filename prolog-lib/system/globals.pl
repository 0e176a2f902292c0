/*  The hook for global variables that are given their value on first use.
*/

:- module('$globals', ['$undefined_global'/2]).

%! '$undefined_global'(+Name, ?Value)
%  Value is what user:exception/3 gives the global variable Name, which has none.
'$undefined_global'(Name, Value) :-
    (   user:exception(undefined_global_variable, Name, Action) -> true ; Action = error ),
    (   Action == retry,
        nb_current(Name, Given)
    ->  Value = Given
    ;   Action \== fail,
        throw(error(existence_error(variable, Name), _))
    ).
