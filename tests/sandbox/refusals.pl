% options: support/named.pl --sandbox

:- begin_tests(sandbox).

outside(files, open('support/secret.pl', read, _)).
outside(files, open(pipe(true), read, _, [])).
outside(files, see('support/secret.pl')).
outside(files, tell('support/written')).
outside(files, exists_file('support/secret.pl')).
outside(files, exists_directory(support)).
outside(files, directory_files(support, _)).
outside(files, delete_file('support/absent')).
outside(files, working_directory(Old, Old)).
outside(files, absolute_file_name(a, _)).
outside(files, expand_file_name('$HOME', _)).
outside(files, tmp_file_stream(text, _, _)).
outside(files, read_file_to_string('support/secret.pl', _, [])).
outside(files, consult('support/secret')).
outside(files, consult('support/absent')).
outside(files, use_module('support/../support/secret.pl')).
outside(files, exists_source('support/secret')).
outside(files, '$begin_file'('support/secret.pl', load, default, _)).
outside(files, '$locate_source'(support, secret, _)).
outside(files, '$load':begin(file(default), 'support/secret.pl', include, _)).
outside(processes, shell(true)).
outside(processes, system:shell(true, _)).
outside(processes, lists:shell(true)).
outside(environment, getenv('HOME', _)).
outside(environment, tty_size(_, _)).
outside(files, protocol(transcript)).
outside(environment, setenv(a, b)).
outside(engine_images, restore_engine(user_input, _)).
outside(engine_images, (new_engine(a, true, E), save_engine(E, 'support/written'))).
outside(memory_limit, set_prolog_flag(memory_limit, 1_000_000_000_000_000)).

%  Each way to run a goal gives its exception.
way(Goal, Ball) :- catch(Goal, Ball, true).
way(Goal, Ball) :- new_engine(B, catch(Goal, B, true), E), get(E, the(Ball)).
way(Goal, Ball) :- thread_create(Goal, T), thread_join(T, exception(Ball)).
way(Goal, Ball) :- hub(H), new_logic_thread(H, B, catch(Goal, B, true), 1, no), get(H, the(Ball)).

test(refused_in_every_way, [forall(outside(What, Goal))]) :-
    findall(Formal, (way(Goal, Ball), nonvar(Ball), Ball = error(Formal, _)), Formals),
    Refusal = permission_error(access, sandboxed, What),
    assertion(Formals == [Refusal, Refusal, Refusal, Refusal]).

test(libraries_load, Keys == [a]) :-
    use_module(library(assoc)),
    use_module(library(strings)),
    list_to_assoc([a-1], Assoc),
    assoc_to_keys(Assoc, Keys).

test(named_files_load) :-
    user:named(yes),
    ensure_loaded(support/named).

test(flag_is_fixed, error(permission_error(modify, flag, sandboxed))) :-
    current_prolog_flag(sandboxed, true),
    set_prolog_flag(sandboxed, false).

test(flags_tell_nothing, [forall(member(Flag, [executable, pid, tmp_dir])), fail]) :-
    current_prolog_flag(Flag, _).

test(times_tell_nothing, Time == 0.0) :-
    '$modified'('support/secret.pl', Time).

:- dynamic reported/1.

test(directives, Count == 4) :-
    Text = ":- include('support/secret'). :- consult('support/secret').
            :- initialization(['support/secret']). :- use_module(library(secret)).",
    open_string(Text, Stream),
    assertz(user:library_directory(support), Directory),
    asserta((user:message_hook(Message, error, _) :- assertz(reported(Message))), Hook),
    load_files(untrusted, [stream(Stream)]),
    maplist(erase, [Directory, Hook]),
    retractall('$start':load_error),
    aggregate_all(count, (reported(M), once((sub_term(S, M), S == sandboxed))), Count),
    \+ current_predicate(_:secret/1).

test(redefining_the_loader, error(permission_error(access, sandboxed, files))) :-
    assertz(own:'$locate_source'(_, _, 'support/secret.pl')),
    own:'$locate_source'(_, _, Path),
    '$load':load_source(Path, file(default), user, []).

:- end_tests(sandbox).
