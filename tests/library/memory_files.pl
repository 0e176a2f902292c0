% library(memfile).

:- include('../support/outcome.inc').

sample(File) :- new_memory_file(File), insert_memory_file(File, 0, 'aé\nb').

using(File, Mode, Options, Stream, Goal) :-
    setup_call_cleanup(open_memory_file(File, Mode, Stream, Options), Goal, close(Stream)).

case(( member(Mode, [write, append, update, insert]), sample(F), using(F, Mode, [], S, write(S, x)), memory_file_to_atom(F, A) ),
     A-[x, 'aé\nbx', 'xé\nb', 'xaé\nb']).
case(( member(Mode, [update, insert]), sample(F), using(F, Mode, [], S, ( seek(S, -1, eof, _), write(S, xy) )), memory_file_to_string(F, T) ),
     T-["aé\nxy", "aé\nxyb"]).
case(( sample(F), using(F, update, [], S, ( seek(S, 1, bof, _), set_end_of_stream(S) )), memory_file_to_codes(F, C) ), C-[`a`]).
case(( sample(F), using(F, update, [], S, seek(S, 6, bof, _)) ), error(domain_error(position, 6))).
case(( sample(F), using(F, read, [], S, ( read_string(S, 2, _), stream_property(S, position(P)), read_string(S, _, _),
                                          set_stream_position(S, P), read_string(S, _, T) )) ), T-["\nb"]).
case(( sample(F), using(F, read, [], S, ( read_string(S, 2, _), utf8_position_memory_file(F, H, N) )) ), (H-N)-[3-5]).
case(( sample(F), size_memory_file(F, A), size_memory_file(F, B, octet), using(F, read, [encoding(octet)], S, get_byte(S, C)),
       size_memory_file(F, D) ), [A, B, C, D]-[[4, 5, 0'a, 5]]).
case(( new_memory_file(F), using(F, write, [encoding(octet)], S, maplist(put_byte(S), [0xc3, 0xa9])), memory_file_to_atom(F, A, utf8) ), A-[é]).
case(( new_memory_file(F), using(F, write, [encoding(utf16be)], S, write(S, 'é\x1f600\')), insert_memory_file(F, 1, x),
       memory_file_to_codes(F, C), size_memory_file(F, N, octet) ), (C-N)-[[0xe9, 0'x, 0x1f600]-8]).
case(( new_memory_file(F), using(F, write, [], S, write(S, '\xfeff\\r\n')), using(F, read, [], I, read_stream_to_codes(I, C)) ),
     C-[[0xfeff, 13, 10]]).
case(( sample(F), insert_memory_file(F, 4, f('A')), insert_memory_file(F, 2, `x`), delete_memory_file(F, 0, 2), delete_memory_file(F, 5, 99),
       memory_file_to_atom(F, A) ), A-['x\nbf(']).
case(( sample(F), member(B-L-A, [1-2-_, _-1-0, 1-_-3, 3-2-_, 1-1-1]), memory_file_substring(F, B, L, A, S) ),
     [B, L, A, S]-[[1, 2, 1, "é\n"], [3, 1, 0, "b"], [1, 0, 3, ""]]).
case(( sample(F), memory_file_substring(F, _, _, 1, _) ), error(instantiation_error)).
case(( sample(F), between(0, 9, O), memory_file_line_position(F, L, P, O), memory_file_line_position(F, L, P, Back), Back == O ),
     (L:P)-[1:0, 1:1, 1:2, 2:0, 2:1]).
case(( sample(F), memory_file_line_position(F, 1, 3, _) ), fail).
case(( member(A, [é, 'é\x400\']), atom_to_memory_file(A, F), using(F, read, [], S, read_string(S, N, _)), size_memory_file(F, B, octet) ),
     (N-B)-[1-1, 2-4]).
case(( atom_to_memory_file(a, F), open_memory_file(F, append, _) ), error(permission_error(modify, memory_file, _))).
case(( atom_to_memory_file(a, F), delete_memory_file(F, 0, 1) ), error(permission_error(modify, memory_file, _))).
case(( sample(F), using(F, read, [], _, open_memory_file(F, read, _)) ), error(permission_error(open, memory_file, _))).
case(( sample(F), using(F, read, [], _, insert_memory_file(F, 0, a)) ), error(permission_error(modify, memory_file, _))).
case(( sample(F), using(F, append, [], _, size_memory_file(F, _)) ), error(permission_error(size, memory_file, _))).
case(( sample(F), using(F, read, [free_on_close(true)], _, true), size_memory_file(F, _) ), error(permission_error(access, freed_memory_file, _))).
case(( sample(F), open_memory_file(F, append, S), write(S, x), free_memory_file(F), is_stream(S) ), fail).
case(( sample(F), catch(open_memory_file(F, write, taken), error(E, _), true), size_memory_file(F, N) ), (E-N)-[uninstantiation_error(taken)-4]).
case(( sample(F), insert_memory_file(F, 5, a) ), error(domain_error(offset, 5))).
case(( sample(F), open_memory_file(F, scribble, _) ), error(domain_error(io_mode, scribble))).
case(( sample(F), memory_file_to_atom(F, _, runes) ), error(domain_error(encoding, runes))).
case(size_memory_file(file, _), error(type_error(memory_file, file))).
case(size_memory_file(_, _), error(instantiation_error)).

:- begin_tests(memory_files).

test(outcomes, forall(case(Goal, Expected))) :- has_outcome(Goal, Expected).

test(more_than_a_buffer, Read == Term) :-
    numlist(1, 20000, Term),
    new_memory_file(File),
    using(File, write, [], Out, format(Out, "~q.", [Term])),
    using(File, read, [], In, read(In, Read)).

test(reclaimed, Files == []) :-
    forall(between(1, 10, _), ( sample(File), open_memory_file(File, append, _) )),
    symgc,
    findall(File, current_blob(File, memory_file), Files).

:- end_tests(memory_files).
