% Linda blackboards: threads add tuples, and wait for those that unify with a pattern.
%
% A blackboard is a message queue without a bound. So it is reclaimed when nothing refers to it, it
% works across spaces, and stop_interactor/1 ends every wait on it with an existence error.

:- module(linda,
          [ new_blackboard/1, linda_out/2, linda_in/2, linda_rd/2, linda_inp/2, linda_rdp/2,
            linda_all/3, out/1, in/1, rd/1, inp/1, rdp/1
          ]).

%!  new_blackboard(-Board)
%   Board is a new, empty blackboard.

new_blackboard(Board) :-
    must_be(var, Board),
    message_queue_create(Board).

%!  linda_out(+Board, +Tuple)
%   Adds a copy of Tuple to Board.

linda_out(Board, Tuple) :-
    thread_send_message(Board, Tuple).

%!  linda_in(+Board, ?Pattern)
%   Takes the oldest tuple that unifies with Pattern, waiting for one if need be.

linda_in(Board, Pattern) :-
    thread_get_message(Board, Pattern).

%!  linda_rd(+Board, ?Pattern)
%   As linda_in/2, but leaves the tuple. It can miss one that another thread takes at once.

linda_rd(Board, Pattern) :-
    (   thread_peek_message(Board, Pattern)
    ->  true
    ;   '$each_message'(Board, wait, Pattern)
    ->  true
    ;   existence_error(message_queue, Board)
    ).

%!  linda_inp(+Board, ?Pattern)
%   As linda_in/2, but fails instead of waiting.

linda_inp(Board, Pattern) :-
    thread_get_message(Board, Pattern, [timeout(0)]).

%!  linda_rdp(+Board, ?Pattern)
%   As linda_rd/2, but fails instead of waiting.

linda_rdp(Board, Pattern) :-
    thread_peek_message(Board, Pattern).

%!  linda_all(+Board, ?Pattern, -Tuples)
%   Tuples are copies of the tuples that unify with Pattern, oldest first.

linda_all(Board, Pattern, Tuples) :-
    findall(Pattern, '$each_message'(Board, now, Pattern), Tuples).

:- dynamic common/1.

% The blackboard that all threads of this space share.
common_board(Board) :-
    (   common(Known)
    ->  Board = Known
    ;   with_mutex('$linda', ( common(Board) -> true ; new_blackboard(Board), assertz(common(Board)) ))
    ).

%!  out(+Tuple)
%   linda_out/2 on the common blackboard.

out(Tuple) :- common_board(Board), linda_out(Board, Tuple).

%!  in(?Pattern)
%   linda_in/2 on the common blackboard.

in(Pattern) :- common_board(Board), linda_in(Board, Pattern).

%!  rd(?Pattern)
%   linda_rd/2 on the common blackboard.

rd(Pattern) :- common_board(Board), linda_rd(Board, Pattern).

%!  inp(?Pattern)
%   linda_inp/2 on the common blackboard.

inp(Pattern) :- common_board(Board), linda_inp(Board, Pattern).

%!  rdp(?Pattern)
%   linda_rdp/2 on the common blackboard.

rdp(Pattern) :- common_board(Board), linda_rdp(Board, Pattern).
