% An option is obeyed, or else brings a warning. The program goes on either way.
% prints: local multifile
% prints: 1
% stderr: The option incremental of edge/2 is ignored
% stderr: The option colour of odd/0 is ignored
% stderr: The option inherit_from/1 is ignored
% stderr: The option stack/1 is ignored
% stderr: The flag table_incremental is ignored

:- set_prolog_flag(table_incremental, true).
:- dynamic edge/2 as incremental.
:- dynamic plain/0, (own/1, other/1) as (local, multifile), odd/0 as colour.

main :-
    \+ predicate_property(plain, thread_local),
    \+ odd,
    predicate_property(other(_), thread_local),
    predicate_property(own(_), multifile),
    writeln('local multifile'),
    assertz(edge(1, 2)),
    thread_create(( thread_create(true, Inner, [inherit_from(main)]), thread_join(Inner) ), Outer),
    thread_join(Outer),
    engine_create(X, edge(X, _), Engine, [stack(1000)]),
    engine_next(Engine, First),
    writeln(First).
