% file_of(+Parts, -File): File holds these bytes, and the characters of these atoms as bytes.
file_of(Parts, File) :-
    tmp_file_stream(binary, File, Stream),
    forall(member(Part, Parts), ( integer(Part) -> put_byte(Stream, Part) ; write(Stream, Part) )),
    close(Stream).

% saved(+Text, +Options, -File): File holds Text, written with these options of open/4.
saved(Text, Options, File) :-
    tmp_file(saved, File),
    open(File, write, Stream, Options),
    write(Stream, Text),
    close(Stream).

bytes_of(File, Bytes) :-
    read_file_to_codes(File, Bytes, [type(binary)]).
