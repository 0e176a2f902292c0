/*  Memory files: buffers that one stream at a time reads or writes. One that nothing refers to is
    reclaimed. Offsets count characters from 0, in the encoding that the file was last opened with,
    which is UTF-8 at first.
*/

:- module(memory_file,
          [atom_to_memory_file/2, delete_memory_file/3, free_memory_file/1, insert_memory_file/3,
           memory_file_line_position/4, memory_file_substring/5, memory_file_to_atom/2, memory_file_to_atom/3,
           memory_file_to_codes/2, memory_file_to_codes/3, memory_file_to_string/2, memory_file_to_string/3,
           new_memory_file/1, open_memory_file/3, open_memory_file/4, size_memory_file/2, size_memory_file/3,
           utf8_position_memory_file/3]).

%! new_memory_file(-File)
%  File is a new, empty memory file.
new_memory_file(File) :- '$new_memory_file'(File).

%! atom_to_memory_file(+Text, -File)
%  File holds Text, and can only be read.
atom_to_memory_file(Text, File) :- '$text_memory_file'(Text, File).

%! free_memory_file(+File)
%  Discards File, and closes any stream on it.
free_memory_file(File) :- '$free_memory_file'(File, Streams), ( Streams = [Stream] -> close(Stream) ; true ).

%! open_memory_file(+File, +Mode, -Stream)
%! open_memory_file(+File, +Mode, -Stream, +Options)
%  Opens File to `read`, `write`, `append`, `update` or `insert`. The options are encoding(E) and, for
%  reading, free_on_close(Bool).
open_memory_file(File, Mode, Stream) :- open_memory_file(File, Mode, Stream, []).

open_memory_file(File, Mode, Stream, Options) :- '$open_memory_file'(File, Mode, Stream, Options).

%! size_memory_file(+File, ?Size)
%! size_memory_file(+File, ?Size, +Encoding)
%  File has Size characters, in its own encoding or in this one.
size_memory_file(File, Size) :- size_memory_file(File, Size, []).

size_memory_file(File, Size, Encoding) :- '$memory_file_size'(File, Encoding, Size).

%! memory_file_to_atom(+File, ?Atom)
%! memory_file_to_atom(+File, ?Atom, +Encoding)
%! memory_file_to_codes(+File, ?Codes)
%! memory_file_to_codes(+File, ?Codes, +Encoding)
%! memory_file_to_string(+File, ?String)
%! memory_file_to_string(+File, ?String, +Encoding)
%  Gives the text that the bytes of File spell, in its own encoding or in this one.
memory_file_to_atom(File, Atom) :- memory_file_to_atom(File, Atom, []).
memory_file_to_codes(File, Codes) :- memory_file_to_codes(File, Codes, []).
memory_file_to_string(File, String) :- memory_file_to_string(File, String, []).

memory_file_to_atom(File, Atom, Encoding) :- '$memory_file_text'(File, Encoding, atom, Atom).
memory_file_to_codes(File, Codes, Encoding) :- '$memory_file_text'(File, Encoding, codes, Codes).
memory_file_to_string(File, String, Encoding) :- '$memory_file_text'(File, Encoding, string, String).

%! insert_memory_file(+File, +Offset, +Data)
%  Inserts a text, or any other term as writeq/1 writes it. File must be closed.
insert_memory_file(File, Offset, Data) :-
    (   is_of_type(text, Data) -> Text = Data ; format(string(Text), "~q", [Data]) ),
    '$insert_memory_file'(File, Offset, Text).

%! delete_memory_file(+File, +Offset, +Length)
%  Deletes Length characters, or as many as there are. File must be closed.
delete_memory_file(File, Offset, Length) :- '$delete_memory_file'(File, Offset, Length).

%! memory_file_substring(+File, ?Before, ?Length, ?After, ?String)
%  As sub_string/5, given at least two of the counts.
memory_file_substring(File, Before, Length, After, String) :-
    size_memory_file(File, Size),
    (   var(Before) -> rest(Size, Length, After, Before)
    ;   var(Length) -> rest(Size, Before, After, Length)
    ;   rest(Size, Before, Length, After)
    ),
    '$memory_file_part'(File, Before, Length, String).

rest(Size, One, Other, Rest) :- must_be(nonneg, One), must_be(nonneg, Other), Rest is Size - One - Other, Rest >= 0.

%! memory_file_line_position(+File, ?Line, ?Position, ?Offset)
%  Offset is Position characters into Line, which counts from 1. Either Offset or the others are given.
memory_file_line_position(File, Line, Position, Offset) :- '$memory_file_place'(File, Line, Position, Offset).

%! utf8_position_memory_file(+File, ?Here, ?Size)
%  File has Size bytes, of which its stream has read Here.
utf8_position_memory_file(File, Here, Size) :- '$memory_file_bytes'(File, Here, Size).
