% The interactor protocol over what is neither an engine nor a hub: streams, hash maps, arrays, and
% whatever a program adds through these multifile predicates of `user`:
%
%     interactor(+Interactor)              semidet: recognizes one
%     interactor_ask(+Interactor, -Term)   its next term; fails at its end
%     interactor_tell(+Interactor, +Term)
%     interactor_stop(+Interactor)

:- module('$interactors',
          [ element_of/2, is_interactor/1, engine_next_reified/2,
            '$ask_interactor'/2, '$tell_interactor'/2, '$stop_interactor'/1
          ]).

:- multifile user:interactor/1, user:interactor_ask/2, user:interactor_tell/2,
             user:interactor_stop/1.

%!  element_of(+Interactor, ?Element)
%   Element is each of Interactor's remaining answers in turn. A hash map or an array keeps its
%   elements. From a hub, the(Element) is unwrapped, and `no` is the end.

element_of(Interactor, Element) :-
    (   contents(Interactor, Elements)
    ->  member(Element, Elements)
    ;   repeat,
        get(Interactor, Answer),
        (   Answer == no
        ->  !,
            fail
        ;   nonvar(Answer),
            Answer = the(Term)
        ->  Element = Term
        ;   Element = Answer
        )
    ).

contents(Map, Pairs) :- is_hash_map(Map), !, hash_map_pairs(Map, Pairs).
contents(Array, List) :- is_array(Array), array_list(Array, List).

%!  engine_next_reified(+Engine, ?Answer)
%   Answer is the(Term), `no` or throw(Ball), for what Engine does next.

engine_next_reified(Engine, Answer) :-
    (   is_engine(Engine)
    ->  catch(get(Engine, Next), Ball, Next = throw(Ball)),
        Answer = Next
    ;   engine_next(Engine, _)
    ).

%!  is_interactor(@Term)
%   Term can be asked, told and stopped.

is_interactor(Term) :-
    (   is_engine(Term)
    ->  true
    ;   is_hub(Term)
    ->  true
    ;   nonvar(Term),
        kind(Term, Kind),
        Kind \== closed
    ).

kind(Interactor, Kind) :-
    (   var(Interactor)
    ->  instantiation_error(Interactor)
    ;   is_hash_map(Interactor)
    ->  Kind = map
    ;   is_array(Interactor)
    ->  Kind = array
    ;   Interactor = lines(Stream)
    ->  stream_kind(Stream, lines(Stream), Kind)
    ;   stream_kind(Interactor, terms, Found)
    ->  Kind = Found
    ;   user:interactor(Interactor)
    ->  Kind = user
    ).

stream_kind(Stream, Open, Kind) :-
    (   is_stream(Stream)
    ->  Kind = Open
    ;   blob(Stream, stream)
    ->  Kind = closed
    ).

checked_kind(Interactor, Kind) :-
    (   kind(Interactor, Kind)
    ->  true
    ;   type_error(interactor, Interactor)
    ).

%!  '$ask_interactor'(+Interactor, ?Answer)
%   Answer is the(Term) for Interactor's next term, or `no`.

'$ask_interactor'(Interactor, Answer) :-
    checked_kind(Interactor, Kind),
    (   ask(Kind, Interactor, Term)
    ->  Answer = the(Term)
    ;   Answer = no
    ).

ask(map, Map, Pair) :- hash_map_pop(Map, Pair).
ask(array, Array, Element) :- array_shift(Array, Element).
ask(terms, Stream, Term) :-
    \+ stream_property(Stream, end_of_stream(past)),
    read_term(Stream, Term, []),
    Term \== end_of_file.
ask(lines(Stream), _, Line) :-
    \+ stream_property(Stream, end_of_stream(past)),
    read_line_to_string(Stream, Line),
    Line \== end_of_file.
ask(user, Interactor, Term) :- user:interactor_ask(Interactor, Term).

%!  '$tell_interactor'(+Interactor, +Term)
%   Adds Term to Interactor. Fails for a stream that has been closed.

'$tell_interactor'(Interactor, Term) :-
    checked_kind(Interactor, Kind),
    once(tell(Kind, Interactor, Term)).

tell(map, Map, Pair) :-
    must_be(pair, Pair),
    Pair = Key-Value,
    hash_map_put(Map, Key, Value).
tell(array, Array, Element) :- array_push(Array, Element).
tell(terms, Stream, Term) :- write_term(Stream, Term, [quoted(true), fullstop(true), nl(true)]).
tell(lines(Stream), _, Line) :- write(Stream, Line), nl(Stream).
tell(user, Interactor, Term) :- user:interactor_tell(Interactor, Term).

%!  '$stop_interactor'(+Interactor)
%   Closes a stream, and empties a hash map or an array.

'$stop_interactor'(Interactor) :-
    checked_kind(Interactor, Kind),
    ignore(stop(Kind, Interactor)).

stop(map, Map) :- hash_map_clear(Map).
stop(array, Array) :- array_clear(Array).
stop(terms, Stream) :- close(Stream).
stop(lines(Stream), _) :- close(Stream).
stop(user, Interactor) :- user:interactor_stop(Interactor).
