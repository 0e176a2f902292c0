% A table of the live engines.

:- module(engine_listing, [engines/0]).

%!  engines
%   Prints each engine that is still in reach, with its state, its size and where it will go on.
engines :-
    symgc,
    format("~w~t~28|~w~t~38|~t~w~50|  ~w~n", ['Engine', 'State', 'Bytes', 'Where']),
    forall(( current_engine(Engine), '$engine_summary'(Engine, engine(State, Bytes, Places)) ),
           (   format("~w ~t~28|~w~t~38|~t~w~50|  ", [Engine, State, Bytes]),
               where(Places),
               nl
           )).

%   The program's own clause says more than that of a library which it has called.
where(Places) :-
    (   ( memberchk(place(Indicator, Source, user), Places) ; Places = [place(Indicator, Source, _)|_] )
    ->  ( Indicator = user:Shown -> true ; Shown = Indicator ),
        writeq(Shown),
        ( Source = File:Line -> format(" at ~w:~d", [File, Line]) ; true )
    ;   write(-)
    ).
