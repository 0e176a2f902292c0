/*  Asking about flags and the memory and time of threads, and hints about those.
*/

:- module('$tuning',
          [ prolog_stack_property/2, trim_heap/0, set_prolog_gc_thread/1, thread_idle/2,
            thread_setconcurrency/2, thread_statistics/3, '$current_prolog_flag'/5
          ]).

:- meta_predicate thread_idle(0, +).

%! '$current_prolog_flag'(?Flag, ?Value, ?Scope, ?Access, ?Type)
%  As current_prolog_flag/2. Scope is `global`, and Access is `read` or `write`.
'$current_prolog_flag'(Flag, Value, global, Access, Type) :-
    current_prolog_flag(Flag, Value),
    '$flag_kind'(Flag, Access, Type).

%! prolog_stack_property(?Stack, ?Property)
%  Stack is `local`, `global` or `trail`, and Property is limit(Bytes), which they share.
prolog_stack_property(Stack, limit(Bytes)) :-
    current_prolog_flag(stack_limit, Bytes),
    member(Stack, [local, global, trail]).

%! trim_heap
%  Frees the symbols, objects and erased clauses that nothing reaches.
trim_heap :- garbage_collect_atoms.

%! set_prolog_gc_thread(+Status)
%  Status is `true`, `false` or `stop`. Either way, the thread that needs a collection does it.
set_prolog_gc_thread(Status) :-
    must_be(nonvar, Status),
    ( memberchk(Status, [true, false, stop]) -> true ; domain_error(gc_thread, Status) ).

%! thread_idle(:Goal, +Duration)
%  Calls Goal once. If Duration is `long` and not `short`, collects the engine's heap first.
thread_idle(Goal, Duration) :-
    must_be(oneof([short, long]), Duration),
    ( Duration == long -> garbage_collect ; true ),
    once(Goal).

%! thread_setconcurrency(-Old, +New)
%  Old is 0: the operating system decides how many threads run at once.
thread_setconcurrency(0, New) :- must_be(nonneg, New).

%! thread_statistics(+Thread, +Key, -Value)
%  As statistics/2 in a running Thread, which answers as it does a signal.
thread_statistics(Thread, Key, Value) :-
    (   must_be(nonvar, Thread),
        thread_self(Thread)
    ->  statistics(Key, Value)
    ;   setup_call_cleanup(message_queue_create(Queue),
                           ( thread_signal(Thread, answer(Queue, Key)), await(Thread, Queue, Answer) ),
                           message_queue_destroy(Queue)),
        ( Answer = value(Found) -> Value = Found ; throw(Answer) )
    ).

%  The asker may have given up.
answer(Queue, Key) :-
    catch(( statistics(Key, Value), Answer = value(Value) ), Answer, true),
    catch(thread_send_message(Queue, Answer), error(existence_error(_, _), _), true).

await(Thread, Queue, Answer) :-
    thread_property(Thread, status(Status)),
    (   thread_get_message(Queue, Answer, [timeout(0.05)])
    ->  true
    ;   Status == running
    ->  await(Thread, Queue, Answer)
    ;   existence_error(thread, Thread)
    ).
