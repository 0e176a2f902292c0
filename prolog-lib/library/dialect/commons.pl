% The features of the Prolog Commons.

:- module(commons, [feature/1]).
:- set_module(autoload(false)).

%! feature(+Feature)
%  Feature is implementation_defined(Indicator), of a predicate that is built in or in a library.
feature(implementation_defined(Indicator)) :-
    pi_head(Indicator, Head),
    predicate_property(system:Head, defined).
