% stress: 211

:- include(support/searches).

travelled(Engine, Copy) :-
    tmp_file(engine, File),
    save_engine(Engine, File),
    call_cleanup(restore_engine(File, Copy), delete_file(File)).

through_stream(Engine, Copy) :-
    tmp_file(engine, File),
    setup_call_cleanup(open(File, write, Out, [type(binary)]), save_engine(Engine, Out), close(Out)),
    setup_call_cleanup(open(File, read, In, [type(binary)]), restore_engine(In, Copy), close(In)).

%   The engine is saved and restored before every answer.
hopping(Engine0, Answers) :-
    through_stream(Engine0, Engine),
    get(Engine, Answer),
    ( Answer = the(First) -> Answers = [First|Rest], hopping(Engine, Rest) ; Answers = [] ).

:- begin_tests(cloning).

test(both_go_on, [forall(suspended(_, _, Engine, Rest)), Own-Copied =@= Rest-Same]) :-
    copy_term(Rest, Same),
    clone_engine(Engine, Copy),
    answers(Engine, Own),
    answers(Copy, Copied).
test(posted, A-B == the(f(1))-the(f(1))) :-
    new_engine(X, from_engine(X), E), to_engine(E, f(1)), clone_engine(E, C), get(E, A), get(C, B).
test(itself, A == the(C)) :-
    new_engine(S, ( engine_self(S), return(ready) ), E), get(E, _), clone_engine(E, C), get(C, A).
test(finished, A == no) :-
    new_engine(_, fail, E), get(E, no), clone_engine(E, C), get(C, A).
test(running, error(permission_error(clone, engine, _))) :-
    new_engine(C, ( engine_self(S), clone_engine(S, C) ), E), get(E, _).
test(filling_a_table, error(permission_error(clone, engine, E))) :-
    new_engine(_, filling, E), get(E, the(inside)), clone_engine(E, _).
test(not_an_engine, error(type_error(engine, 1))) :-
    clone_engine(1, _).

:- end_tests(cloning).

:- table filling/0.
filling :- return(inside).

:- begin_tests(saving).

test(goes_on, [forall(suspended(_, _, Engine, Rest)), Own-Restored =@= Rest-Same]) :-
    copy_term(Rest, Same),
    through_stream(Engine, Copy),
    answers(Engine, Own),
    answers(Copy, Restored).
test(again_and_again, [forall(suspended(_, 0, Engine, All)), Answers =@= All]) :-
    hopping(Engine, Answers).
test(after_collections, Answers == Rest) :-
    suspended(queens, 1, Engine, Rest), !, travelled(Engine, Copy), symgc, answers(Copy, Answers).
test(posted, A == the(f(1))) :-
    new_engine(X, from_engine(X), E), to_engine(E, f(1)), travelled(E, C), get(C, A).
test(keeps_its_view, Answers == [2, 3]) :-
    forall(member(N, [1, 2, 3]), assertz(user:item(N))),
    new_engine(N, user:item(N), E), get(E, _), travelled(E, C),
    retractall(user:item(_)), answers(C, Answers).
test(retracting, Left == [3]) :-
    forall(member(N, [1, 2, 3]), assertz(user:job(N))),
    new_engine(N, retract(user:job(N)), E), get(E, _), travelled(E, C), get(C, the(2)),
    findall(N, user:job(N), Left).
test(handles, [forall(( hub(Handle) ; current_output(Handle) )), error(permission_error(save, handle, Handle))]) :-
    new_engine(_, nonvar(Handle), E), travelled(E, _).
test(running, error(permission_error(save, engine, _))) :-
    new_engine(C, ( engine_self(S), travelled(S, C) ), E), get(E, _).
test(changed_code, error(permission_error(restore, procedure, user:leaf/1))) :-
    load_text(first, "root(X) :- leaf(X). leaf(1)."),
    new_engine(X, user:root(X), E), tmp_file(engine, File), save_engine(E, File),
    load_text(first, "root(X) :- leaf(X). leaf(2)."),
    restore_engine(File, _).
test(failure_keeps_the_old_file, A == the(old)) :-
    tmp_file(engine, File), new_engine(old, true, Old), save_engine(Old, File),
    hub(Hub), new_engine(Hub, true, New), catch(save_engine(New, File), error(permission_error(_, _, _), _), true),
    restore_engine(File, E), get(E, A).
test(no_folder, error(existence_error(file, 'no/such/folder'))) :-
    new_engine(_, true, E), save_engine(E, 'no/such/folder').
test(not_saved, error(syntax_error(not_binary_data))) :-
    restore_engine('engines.pl', _).

:- end_tests(saving).

load_text(Name, Text) :-
    setup_call_cleanup(open_string(Text, In), load_files(user:Name, [stream(In)]), close(In)).
