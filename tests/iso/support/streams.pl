% Runs goals against files. A content is an atom for a text file, and a list of bytes for a binary one.

% on_input(+Content, :Goal, -Left): Goal reads Content as the current input, alias `in`, and leaves Left.
on_input(Content, Goal, Left) :-
    on_input(Content, [], (Goal, rest(Content, Left)), _).

on_input(Content, Goal) :-
    on_input(Content, [], Goal, _).

on_input(Content, Options, Goal, Stream) :-
    file_with(Content, File),
    type_of(Content, Type),
    open(File, read, Stream, [type(Type), alias(in)|Options]),
    set_input(Stream),
    closing(Stream, Goal).

% on_output(+Type, :Goal, -Content): Goal writes Content to the current output, alias `out`.
on_output(Type, Goal, Content) :-
    tmp_file(iso, File),
    current_output(Old),
    open(File, write, Stream, [type(Type), alias(out)]),
    set_output(Stream),
    closing(Stream, Goal),
    set_output(Old),
    open(File, read, In, [type(Type), alias(in)]),
    ( Type == text -> rest('', Content) ; rest([0], Content) ),
    close(In).

writes(Goal, Text) :-
    on_output(text, Goal, Text).

closing(Stream, Goal) :-
    (   catch(Goal, Ball, (close(Stream), throw(Ball)))
    ->  close(Stream)
    ;   close(Stream),
        fail
    ).

closed(Stream) :-
    tmp_file(iso, File),
    open(File, write, Stream),
    close(Stream).

type_of(Content, Type) :-
    ( Content = [_|_] -> Type = binary ; Type = text ).

file_with(Content, File) :-
    tmp_file(iso, File),
    type_of(Content, Type),
    open(File, write, Stream, [type(Type)]),
    ( Type == text -> write(Stream, Content) ; maplist(put_byte(Stream), Content) ),
    close(Stream).

rest(Like, Left) :-
    (   type_of(Like, text)
    ->  items(get_code, Codes),
        atom_codes(Left, Codes)
    ;   items(get_byte, Left)
    ).

items(Get, Items) :-
    call(Get, in, Item),
    (   Item =:= -1
    ->  Items = []
    ;   Items = [Item|More],
        items(Get, More)
    ).
