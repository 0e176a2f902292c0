% Checking the positions that read_term/2 gives.

:- module(prolog_source, [valid_term_position/2]).

%! valid_term_position(@Term, @Position)
%  Position has the shape that the option subterm_positions/1 gives for Term, and each part lies
%  within the one that holds it. An unbound part fits anything.
valid_term_position(Term, Position) :-
    within(0, inf, Term, Position).

within(Low, High, Term, Position) :-
    (   var(Position)
    ->  true
    ;   compound(Position),
        arg(1, Position, From),
        arg(2, Position, To),
        integer(From),
        integer(To),
        Low =< From, From =< To, To =< High,
        once(describes(Position, Term))
    ).

describes(_-_, Term) :-
    \+ compound(Term).
describes(string_position(_, _), Term) :-
    ( string(Term) ; atom(Term) ; is_list(Term) ).
describes(parentheses_term_position(From, To, Inner), Term) :-
    within(From, To, Term, Inner).
describes(brace_term_position(From, To, Inner), Term) :-
    nonvar(Term),
    Term = {Content},
    within(From, To, Content, Inner).
describes(list_position(From, To, Positions, TailPosition), Term) :-
    foldl(element(From, To), Positions, Term, Tail),
    (   TailPosition == none
    ->  Tail == []
    ;   within(From, To, Tail, TailPosition)
    ).
describes(term_position(From, To, NameFrom, NameTo, Positions), Term) :-
    compound(Term),
    compound_name_arguments(Term, Name, Arguments),
    within(From, To, Name, NameFrom-NameTo),
    maplist(within(From, To), Arguments, Positions).

element(From, To, Position, List, Rest) :-
    nonvar(List),
    List = [Element|Rest],
    within(From, To, Element, Position).
