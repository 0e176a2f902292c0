% stress: 53

:- include(support/terms).

bytes(Term, Bytes) :- fast_term_serialized(Term, Text), string_codes(Text, Bytes).
term(Bytes, Term) :- string_codes(Text, Bytes), fast_term_serialized(Term, Text).

read_bytes(Bytes, Term) :-
    tmp_file(bytes, File),
    setup_call_cleanup(open(File, write, Out, [type(binary)]), maplist(put_byte(Out), Bytes), close(Out)),
    setup_call_cleanup(open(File, read, In, [type(binary)]), fast_read(In, Term), close(In)).

doubling(0, a) :- !.
doubling(N, f(T, T)) :- M is N - 1, doubling(M, T).

:- begin_tests(binary_terms).

test(round_trip, [forall(sample(Term)), Back =@= Term]) :-
    bytes(Term, Bytes), read_bytes(Bytes, Back).
test(attributes, Value == red(X)) :-
    put_attr(Y, colour, red(Y)), bytes(Y, Bytes), term(Bytes, X), get_attr(X, colour, Value).
test(sharing, true(Length < 400)) :-
    doubling(100, Term), bytes(Term, Bytes), length(Bytes, Length), term(Bytes, f(A, B)), same_term(A, B).
test(known_bytes, Bytes == [0xB7, 0x57, 0x41, 0x4D, 1, 9, 3, 3, 2, 0, 1, 0'f, 2, 17, 0|Checksum]) :-
    bytes(f(1, _), Bytes), length(Checksum, 4), append(_, Checksum, Bytes), !.
test(end, Term == end_of_file) :-
    read_bytes([], Term).
test(truncated, [forall(( bytes(f("abc", 1.5), All), append([B|Bs], [_|_], All) )), error(syntax_error(truncated_binary_data))]) :-
    read_bytes([B|Bs], _).
test(any_changed_byte, [forall(( bytes(f("abc", 1.5), All), append(Before, [Byte|After], All) )), error(syntax_error(_))]) :-
    Other is Byte xor 0x10, append(Before, [Other|After], Bytes), term(Bytes, _).
test(oversized, error(resource_error(memory))) :-
    read_bytes([0xB7, 0x57, 0x41, 0x4D, 1, 255, 255, 255, 255, 255, 255, 127, 0], _).
test(later_version, error(syntax_error(unknown_binary_data_version))) :-
    read_bytes([0xB7, 0x57, 0x41, 0x4D, 2, 0, 0, 0, 0, 0], _).
test(handle, [forall(( hub(Handle) ; new_engine(_, true, Handle) )), error(permission_error(save, handle, Handle))]) :-
    bytes(f(Handle), _).
test(engines_are_not_terms, error(syntax_error(engine_in_binary_data))) :-
    setup_call_cleanup(open('support/engines.v1', read, In, [type(binary)]), fast_read(In, _), close(In)).

:- end_tests(binary_terms).
