% library(settings).

:- use_module(library(settings)).

:- setenv('BINWAM_TEST_PORT', 80).
:- setting(port, integer, 8000 + env('BINWAM_TEST_PORT'), 'Where to listen').
:- setting(host, atom, env('BINWAM_TEST_ABSENT', local) + host, "Its name,\nin two lines").
:- setting(rate, float, setting(port) / 8, 'Derived').
:- setting(tags, list(atom), [a] + [b], 'Joined').
:- setting(term, any, 1 + 2, 'Not evaluated').
:- setting(other:port, nonneg, 1, 'Of another module').

:- dynamic heard/1.
:- listen(settings(Change), assertz(heard(Change))).

restore :- forall(current_setting(Module:Name), restore_setting(Module:Name)), retractall(heard(_)).

:- begin_tests(settings).

test(defaults, All == [port-8080, host-localhost, rate-1010.0, tags-[a, b], term-(1+2)]) :-
    findall(Name-Value, setting(user:Name, Value), All).
test(all_modules, all(Module == [user, other])) :- setting(Module:port, _).
test(unknown, error(existence_error(setting, user:absent))) :- setting(user:absent, _).
test(wrong_type, error(type_error(integer, x))) :- set_setting(user:port, x).
test(wrong_default, error(type_error(boolean, 1))) :- setting(flag, boolean, 1, '').
test(declared_differently, error(permission_error(redefine, setting, user:port))) :- setting(user:port, atom, a, '').
test(changes_are_broadcast, [Heard == [changed(user:port, 8080, 1), changed(user:port, 1, 8080)], cleanup(restore)]) :-
    set_setting(user:port, 8080), set_setting(user:port, 1), set_setting(user:port, 1), restore_setting(user:port),
    findall(Change, heard(Change), Heard).
test(saved_and_loaded, [Terms-Value == [setting(user:term, f('A', "é"))]-f('A', "é"), cleanup(restore)]) :-
    tmp_file(settings, File),
    load_settings(File),
    set_setting(user:term, f('A', "é")), set_setting(user:host, far), set_setting(user:host, localhost),
    save_settings,
    read_file_to_terms(File, Terms, [encoding(utf8)]),
    restore,
    load_settings(File),
    delete_file(File),
    setting(user:term, Value).
test(properties, Type-Default-Line == float-1010.0-8) :-
    setting_property(user:rate, type(Type)), setting_property(user:rate, default(Default)),
    setting_property(user:rate, source(_:Line)).
test(texts, Values == [3, 1.0, 'A b', [a], 'X']) :-
    maplist(convert_setting_text, [integer, float, atom, list(atom), oneof(['X'])], ['1+2', '1', "A b", '[a]', 'X'], Values).
test(bad_text, error(type_error(integer, many))) :- convert_setting_text(integer, many, _).
test(capital_text, error(type_error(boolean, 'On'))) :- convert_setting_text(boolean, 'On', _).
test(listed, cleanup(restore)) :-
    set_setting(other:port, 5), with_output_to(string(Text), list_settings(other)), once(sub_string(Text, _, _, _, "5*")).

:- end_tests(settings).
