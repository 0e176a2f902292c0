% Cooperative Linda: agents that are engines on one thread, and exchange tuples.
%
% An agent runs until it must wait for a tuple or gives way; then the coordinator runs the one that
% has been ready longest. So a run is deterministic, and needs no lock. Tuples and waiting agents are
% indexed by their name and first argument.
%
%     ?- new_coordinator(C),
%        new_task(C, (coop_in(ping(X)), coop_out(pong(X)))),
%        new_task(C, (coop_out(ping(1)), coop_in(pong(Y)), writeln(Y))),
%        coordinate(C).

:- module(coordinator,
          [ new_coordinator/1, new_task/2, coordinate/1, coordinator_tuples/2, stop_coordinator/1,
            coop_out/1, coop_in/1, coop_rd/1, coop_all/2, coop_yield/0, coop_spawn/1
          ]).

:- meta_predicate new_task(+, 0), coop_spawn(0).

% tuple(Key, Ready, Tuple) and waiting(Key, Ready, Pattern, Mode, Agent), where Ready is the
% coordinator's queue of Agent-Reply pairs, and Mode is `in` or `rd`.
:- dynamic tuple/3, waiting/5.

%!  new_coordinator(-Coordinator)
%   Coordinator has no agents and no tuples.

new_coordinator(coordinator(Ready)) :-
    array_new(0, none, Ready).

queue(Coordinator, Ready) :-
    (   nonvar(Coordinator),
        Coordinator = coordinator(Ready),
        is_array(Ready)
    ->  true
    ;   must_be(nonvar, Coordinator),
        type_error(coordinator, Coordinator)
    ).

%!  new_task(+Coordinator, :Goal)
%   Adds an agent that will run a copy of Goal to its first solution.

new_task(Coordinator, Goal) :-
    queue(Coordinator, Ready),
    spawn(Ready, Goal).

spawn(Ready, Goal) :-
    new_engine(done, (from_engine(_), nb_setval('$coop_agent', true), once(Goal)), Agent),
    array_push(Ready, Agent-start).

%!  coordinate(+Coordinator)
%   Runs the agents until each has ended or waits for a tuple. An agent's exception ends that agent
%   and is raised here; the others go on at the next call.

coordinate(Coordinator) :-
    queue(Coordinator, Ready),
    run_all(Ready).

run_all(Ready) :-
    (   array_shift(Ready, Agent-Reply)
    ->  run(Agent, Reply, Ready),
        run_all(Ready)
    ;   true
    ).

run(Agent, Reply, Ready) :-
    ask_engine(Agent, Reply, Answer),
    (   Answer = the('$coop'(Request))
    ->  serve(Request, Agent, Ready)
    ;   stop(Agent)
    ).

serve(out(Tuple), Agent, Ready) :-
    key(Tuple, Key),
    deliver(Key, Ready, Tuple),
    run(Agent, done, Ready).
serve(take(Mode, Pattern), Agent, Ready) :-
    key(Pattern, Key),
    (   find(Mode, Key, Ready, Pattern)
    ->  run(Agent, Pattern, Ready)
    ;   assertz(waiting(Key, Ready, Pattern, Mode, Agent))
    ).
serve(all(Pattern), Agent, Ready) :-
    key(Pattern, Key),
    findall(Pattern, tuple(Key, Ready, Pattern), Tuples),
    run(Agent, Tuples, Ready).
serve(yield, Agent, Ready) :-
    array_push(Ready, Agent-done).
serve(spawn(Goal), Agent, Ready) :-
    spawn(Ready, Goal),
    run(Agent, done, Ready).

find(in, Key, Ready, Pattern) :- retract(tuple(Key, Ready, Pattern)).
find(rd, Key, Ready, Pattern) :- tuple(Key, Ready, Pattern).

% Waiting agents get the tuple in the order in which they asked, up to the first that takes it.
deliver(Key, Ready, Tuple) :-
    (   retract(waiting(Key, Ready, Tuple, Mode, Agent)),
        array_push(Ready, Agent-Tuple),
        Mode == in
    ->  true
    ;   assertz(tuple(Key, Ready, Tuple))
    ).

% Terms that unify have keys that unify. A key stays unbound where the first argument might vary.
key(Term, Key) :-
    (   atomic(Term)
    ->  Key = Term
    ;   compound(Term),
        arg(1, Term, First),
        atomic(First)
    ->  functor(Term, Name, _),
        term_hash(Name-First, Key)
    ;   true
    ).

%!  coordinator_tuples(+Coordinator, -Tuples)
%   Tuples are those that no agent has taken, oldest first.

coordinator_tuples(Coordinator, Tuples) :-
    queue(Coordinator, Ready),
    findall(Tuple, tuple(_, Ready, Tuple), Tuples).

%!  stop_coordinator(+Coordinator)
%   Stops all its agents, and drops its tuples.

stop_coordinator(Coordinator) :-
    queue(Coordinator, Ready),
    forall(element_of(Ready, Agent-_), stop(Agent)),
    array_clear(Ready),
    forall(retract(waiting(_, Ready, _, _, Agent)), stop(Agent)),
    retractall(tuple(_, Ready, _)).

% Only the agent's own engine answers to the coordinator.
request(Request, Reply) :-
    (   \+ nb_current('$coop_agent', _),
        engine_self(Engine)
    ->  throw(error(permission_error(cooperate, engine, Engine),
                    context(_, 'it is no agent; an engine within an agent cannot make that wait')))
    ;   return('$coop'(Request))
    ),
    from_engine(Reply).

%!  coop_out(+Tuple)
%   In an agent: adds a copy of Tuple.

coop_out(Tuple) :- request(out(Tuple), _).

%!  coop_in(?Pattern)
%   In an agent: takes the oldest tuple that unifies with Pattern, waiting for one if need be.

coop_in(Pattern) :- request(take(in, Pattern), Pattern).

%!  coop_rd(?Pattern)
%   As coop_in/1, but leaves the tuple.

coop_rd(Pattern) :- request(take(rd, Pattern), Pattern).

%!  coop_all(?Pattern, -Tuples)
%   In an agent: Tuples are copies of all that unify with Pattern now.

coop_all(Pattern, Tuples) :- request(all(Pattern), Tuples).

%!  coop_yield
%   In an agent: lets every agent that is ready run first.

coop_yield :- request(yield, _).

%!  coop_spawn(:Goal)
%   In an agent: adds another agent to the same coordinator.

coop_spawn(Goal) :- request(spawn(Goal), _).
