% Stating which SWI-Prolog a program needs.

:- module(prolog_versions, [require_prolog_version/2]).

:- multifile prolog:error_message//1.

%! require_prolog_version(+Version, +Features)
%  Raises an error unless binwam follows SWI-Prolog of this major Version, such as "9.0.4", or a
%  later one, and has the Features: `threads`, `rational` and library(Name). One within warning/1
%  brings only a warning.
require_prolog_version(Version, Features) :-
    split_string(Version, ".-", "", [First|_]),
    (   number_string(Major, First), integer(Major) -> true ; domain_error(version, Version) ),
    ( Major =< 9 -> true ; throw(error(prolog_version(Version, '9'), _)) ),
    must_be(list(ground), Features),
    maplist(require_feature, Features).

require_feature(warning(Feature)) :-
    !,
    ( has(Feature) -> true ; print_message(warning, error(prolog_feature(Feature), _)) ).
require_feature(Feature) :- ( has(Feature) -> true ; throw(error(prolog_feature(Feature), _)) ).

has(rational).
has(library(Name)) :- exists_source(library(Name)).
has(Flag) :- atom(Flag), current_prolog_flag(Flag, true).
has(Term) :- Term =.. [Flag, Value], current_prolog_flag(Flag, Value).

prolog:error_message(prolog_version(Wanted, Followed)) -->
    ['The program needs SWI-Prolog ~w, and binwam follows version ~w'-[Wanted, Followed]].
prolog:error_message(prolog_feature(Feature)) --> ['The program needs ~q, which binwam lacks'-[Feature]].
