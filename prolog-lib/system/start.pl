/*  What the program does between starting and ending: files, goals, the toplevel, halting.
*/

:- module('$start', ['$start'/3, '$run_goal'/2, '$main_goal'/1, '$note_load_error'/0,
                     halt/0, halt/1, at_halt/1, cancel_halt/1]).

:- meta_predicate at_halt(0).
:- dynamic halt_hook/1, load_error/0, main_goal/1.

%! '$start'(+Files, +Goals, +Toplevel)
%  Does what the command line asks. The goals are atoms, read after the files are loaded.
'$start'(Files, Goals, Toplevel) :-
    '$catch_all'(start(Files, Goals, Toplevel), Ball, uncaught(start, Ball)).

start(Files, Goals, Toplevel) :-
    load_each(Files),
    run_each(Goals),
    (   main_goal(Main)
    ->  '$run_goal'(Main, Main)
    ;   run_each([Toplevel])
    ),
    halt.

load_each([]).
load_each([File|Files]) :-
    catch(consult(user:File), Error, ('$report_exception'(error, Error, Error), halt(1))),
    load_each(Files).

run_each([]).
run_each([Text|Texts]) :-
    catch('$parse'(Text, Goal), Error, uncaught(Text, Error)),
    '$run_goal'(user:Goal, Text),
    run_each(Texts).

%! '$run_goal'(+Goal, +Name)
%  Calls Goal once. Halts with status 1 if it fails, and 2 if it raises an exception.
'$run_goal'(Goal, Name) :-
    (   catch(Goal, Error, uncaught(Name, Error))
    ->  true
    ;   print_message(error, goal_failed(Name)),
        halt(1)
    ).

uncaught(_, '$unwind'(terminated)) :-
    !,
    '$terminate'.
uncaught(_, '$unwind'(abort)) :-
    !,
    '$report_exception'(information, aborted, '$unwind'(abort)),
    halt(1).
uncaught(Name, Error) :-
    '$report_exception'(error, goal_raised(Name, Error), Error),
    halt(2).

%! '$main_goal'(+Goal)
%  Goal is to run in place of the toplevel.
'$main_goal'(Goal) :-
    retractall(main_goal(_)),
    assertz(main_goal(Goal)).

%! '$note_load_error'
%  Records that loading has reported an error.
'$note_load_error' :-
    (   load_error
    ->  true
    ;   assertz(load_error)
    ).

%! halt
%  As halt(0), or halt(1) if loading has reported errors and the flag on_error is `status`.
halt :-
    (   load_error,
        current_prolog_flag(on_error, status)
    ->  halt(1)
    ;   halt(0)
    ).

%! halt(+Status)
%  Runs the at_halt/1 goals and ends the process. Fails if one of them calls cancel_halt/1.
halt(Status) :-
    (   integer(Status)
    ->  true
    ;   var(Status)
    ->  throw(error(instantiation_error, context(system:halt/1, _)))
    ;   throw(error(type_error(integer, Status), context(system:halt/1, _)))
    ),
    '$begin_hold'(5),
    (   run_halt_hooks
    ->  '$halt'(Status)
    ;   '$end_hold'(5),
        fail
    ).

run_halt_hooks :-
    (   halt_hook(Goal),
        retract(halt_hook(Goal))
    ->  (   catch(Goal, Ball, true)
        ->  true
        ;   print_message(warning, goal_failed(at_halt(Goal)))
        ),
        (   var(Ball)
        ->  true
        ;   Ball = cancel_halt(Reason)
        ->  (   '$terminating'
            ->  true
            ;   print_message(informational, halt_cancelled(Reason)),
                fail
            )
        ;   '$report_exception'(warning, goal_raised(at_halt(Goal), Ball), Ball)
        ),
        run_halt_hooks
    ;   true
    ).

%! at_halt(:Goal)
%  Has halt/1 call Goal. Directives run in their order, after other goals, which run newest first.
at_halt(Goal) :-
    (   '$load_position'(_)
    ->  assertz(halt_hook(Goal))
    ;   asserta(halt_hook(Goal))
    ).

%! cancel_halt(+Reason)
%  In an at_halt/1 goal, makes halt/1 fail.
cancel_halt(Reason) :-
    throw(cancel_halt(Reason)).
