% Looking at threads from the prompt.

:- module(thread_util, [join_threads/0, tdebug/0, tdebug/1, threads/0, tnodebug/0, tnodebug/1]).

%!  threads
%   Prints each thread with its number and its status, on user_error.
threads :-
    row('Thread', 'Number', 'Status'),
    forall(thread_row(Name, Number, Status), row(Name, Number, Status)).

%   A thread may end at any moment.
thread_row(Thread, Number, Shown) :-
    thread_property(Thread, status(Status)),
    catch(( thread_property(Thread, id(Number)), thread_property(Thread, detached(Detached)) ),
          error(existence_error(_, _), _),
          fail),
    (   Detached == true -> Note = ', detached' ; Note = '' ),
    format(string(Shown), '~W~w', [Status, [quoted(true), max_depth(8)], Note]).

row(Name, Number, Status) :-
    print_message(information, format('~w ~t~30|~t~w~38|  ~w', [Name, Number, Status])).

%!  join_threads
%   Joins each thread that has ended, and prints its status.
join_threads :-
    forall(( thread_property(Thread, status(Ended)),
             Ended \== running,
             catch(thread_join(Thread, Status), error(_, _), fail)
           ),
           print_message(informational, format('Joined ~w: ~q', [Thread, Status]))).

%!  tdebug
%!  tdebug(+Thread)
%   Has Thread, or every thread, stop at spy points.
tdebug :- signal_all(debug).

tdebug(Thread) :- thread_signal(Thread, debug).

%!  tnodebug
%!  tnodebug(+Thread)
%   Has Thread, or every thread, run past spy points.
tnodebug :- nodebug.

tnodebug(Thread) :- thread_signal(Thread, '$watch'(_, nothing)).

signal_all(Goal) :-
    forall(thread_property(Thread, status(running)),
           catch(thread_signal(Thread, Goal), error(existence_error(_, _), _), true)).
