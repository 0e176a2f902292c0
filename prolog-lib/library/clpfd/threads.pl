/*  The labeling option threads(N).

    Each worker has a copy of the constraints, and walks the top of the same search tree, whose subtrees
    it counts. It takes a numbered ticket, searches the subtree of that number, and takes the next ticket.
    The caller reads the answers subtree by subtree, and so has them in the usual order.
*/

:- module(clpfd_threads, []).

:- set_module(autoload(false)).

%  Enough to keep all workers busy although subtrees differ in size.
subtrees_for_each_thread(32).

%  shared_labeling(+Threads, +Strategy, +Xs)
shared_labeling(Threads, Strategy, Xs) :-
    '$fd_label'(Strategy, Xs, [], 1),
    term_attvars(Xs, Constrained),
    (   forall(member(X, Constrained), get_attrs(X, att(clpfd, _, []))) -> All = Constrained
    ;   All = _
    ),
    with_team(Threads, Strategy, Xs, answers(Strategy, Xs, All), Batch),
    (   Batch = complete(Answers)
    ->  % Nothing is left to propagate to.
        maplist(del_attrs, All),
        member(All, Answers)
    ;   Batch = partial(Answers),
        member(Answer, Answers),
        (   Answer = all(All) ; Answer = some(Xs) )
    ).

%  Batches start small, so that a caller who wants one answer does not wait for many.
answers(Strategy, Xs, All, _Board, Batch) :-
    Size = count(1),
    findnsols(Size, Answer,
              ( '$fd_label'(Strategy, Xs, [], 0),
                (   ground(All) -> Answer = all(All) ; Answer = some(Xs) )
              ),
              Answers),
    Answers \== [],
    arg(1, Size, Count),
    Next is min(4 * Count, 1024),
    nb_setarg(1, Size, Next),
    (   complete(Answers, Complete) -> Batch = complete(Complete) ; Batch = partial(Answers) ).

complete([], []).
complete([all(Values)|Answers], [Values|More]) :- complete(Answers, More).

%  shared_least(+Threads, +Strategy, +Xs, +Cost, -Least)
%  Least is the least Cost of any answer. The workers learn each other's best at each subtree and answer.
shared_least(Threads, Strategy, Xs, Cost, Least) :-
    aggregate_all(min(Found), with_team(Threads, Strategy, Xs, cheapest(Strategy, Xs, Cost), Found), Least).

cheapest(Strategy, Xs, Cost, Board, Least) :-
    Best = best(_),
    exchange(Board, Best),
    aggregate_all(min(Cost),
                  ( clpfd_search:improvement(Strategy, Xs, Cost, Best), exchange(Board, Best) ),
                  Least).

exchange(Board, Best) :-
    thread_get_message(Board, best(Common)),
    arg(1, Best, Own),
    (   integer(Common), \+ ( integer(Own), Own < Common )
    ->  nb_setarg(1, Best, Common),
        thread_send_message(Board, best(Common))
    ;   thread_send_message(Board, best(Own))
    ).

%  with_team(+Threads, +Strategy, +Xs, +Job, -Result)
%  Result is each result of call(Job, Board, Result) in each subtree, in order. The queue Board holds
%  ticket(Number), best(Cost), and holder(Number, Outbox) for the tickets that have been taken.
with_team(Threads, Strategy, Xs, Job, Result) :-
    subtrees_for_each_thread(Share),
    Pieces is Share * Threads,
    setup_call_cleanup(
        message_queue_create(Board),
        ( thread_send_message(Board, ticket(1)),
          thread_send_message(Board, best(_)),
          with_workers(Threads, work(Strategy, Xs, Pieces, Job, Board), results(Board, 1, Result))
        ),
        message_queue_destroy(Board)).

with_workers(0, _, Goal) :- !, call(Goal).
with_workers(Count, Work, Goal) :-
    Others is Count - 1,
    setup_call_cleanup(
        ( message_queue_create(Outbox, [max_size(1024)]),
          thread_create(catch(call(Work, Outbox), _, true), Worker)
        ),
        with_workers(Others, Work, Goal),
        ( catch(thread_signal(Worker, throw(labeling_ended)), error(_, _), true),
          thread_join(Worker, _),
          message_queue_destroy(Outbox)
        )).

results(Board, Number, Result) :-
    thread_get_message(Board, holder(Number, Outbox)),
    message(Outbox, Message),
    (   Message = result(Result)
    ;   Message = error(Error), throw(Error)
    ;   Message == searched, Next is Number + 1, results(Board, Next, Result)
    ).

%  Each message about one subtree.
message(Outbox, Message) :-
    repeat,
    thread_get_message(Outbox, Message),
    (   Message = result(_) -> true ; ! ).

work(Strategy, Xs, Pieces, Job, Board, Outbox) :-
    State = at(0, 0),
    take_ticket(Board, Outbox, State),
    catch(forall('$fd_label'(Strategy, Xs, [], Pieces), subtree(Job, Board, Outbox, State)), Error, true),
    (   var(Error) -> thread_send_message(Outbox, no_more)
    ;   Error == labeling_ended -> true
    ;   thread_send_message(Outbox, error(Error))
    ).

subtree(Job, Board, Outbox, State) :-
    State = at(Previous, Ticket),
    Number is Previous + 1,
    nb_setarg(1, State, Number),
    (   Number == Ticket
    ->  forall(call(Job, Board, Result), thread_send_message(Outbox, result(Result))),
        thread_send_message(Outbox, searched),
        take_ticket(Board, Outbox, State)
    ;   true
    ).

take_ticket(Board, Outbox, State) :-
    thread_get_message(Board, ticket(Ticket)),
    Next is Ticket + 1,
    thread_send_message(Board, ticket(Next)),
    thread_send_message(Board, holder(Ticket, Outbox)),
    nb_setarg(2, State, Ticket).
