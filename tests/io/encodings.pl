% However a file was saved, it reads like the clean one: as text, as a program and as CSV.
% stderr: is not UTF-8; such bytes are read as Windows-1252

:- include(support/files).

way([]).
way([bom(true)]).
way([newline(dos)]).
way([encoding(utf16le), bom(true), newline(dos)]).
way([encoding(utf16be), bom(true)]).
way([encoding(utf16le)]).
way([encoding(utf32le), bom(true)]).
way([encoding(cp1252)]).

variant(Text, File) :-
    way(Options),
    saved(Text, Options, File).
variant(Text, File) :-
    atomic_list_concat(Lines, '\n', Text),
    atomic_list_concat(Lines, '\r', Changed),
    saved(Changed, [], File).

:- begin_tests(encodings).

test(text, [forall(variant('café €\ntwo\n', File)), Text == "café €\ntwo\n"]) :-
    read_file_to_string(File, Text, []).
test(source, [forall(variant('% é\nprice(\'5 €\').\nprice(none).', File)), Prices == ['5 €', none]]) :-
    file_base_name(File, Module),
    consult(Module:File),
    findall(Price, Module:price(Price), Prices).
test(csv, [forall(variant('é,1\n"a,b",2\n', File)), Rows == [row(é, 1), row('a,b', 2)]]) :-
    csv_read_file(File, Rows).
test(split_across_buffers, [forall(member(Encoding, [utf8, utf16be])), Text == "é😀\n😀é"]) :-
    saved('é😀\n😀é', [encoding(Encoding), newline(dos)], File),
    open(File, read, Stream, [encoding(Encoding), buffer_size(1)]),
    read_string(Stream, _, Text).
test(mark_with_named_encoding, Text == "a") :-
    saved(a, [bom(true)], File),
    read_file_to_string(File, Text, [encoding(utf8)]).
test(mark_kept, Text == "\uFEFFa") :-
    saved(a, [bom(true)], File),
    read_file_to_string(File, Text, [bom(false)]).
test(binary_is_untouched, Bytes == [0xEF, 0xBB, 0xBF, 13, 10]) :-
    saved('\r\n', [bom(true)], File),
    bytes_of(File, Bytes).
test(return_as_data, Text == "a\nb\rc") :-
    saved('a\nb\rc', [], File),
    read_file_to_string(File, Text, []).
test(code_page, Text == "Да") :-
    file_of([0xC4, 0xE0], File),
    read_file_to_string(File, Text, [encoding(cp1251)]).
test(cut_short, Text == "aÃ") :-
    file_of([a, 0xC3], File),
    read_file_to_string(File, Text, []).
test(unrepresentable, error(io_error(write, _))) :-
    saved(α, [encoding(ascii)], _).

:- end_tests(encodings).
