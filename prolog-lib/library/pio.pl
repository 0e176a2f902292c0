% Grammars over files, which are read only as far as the grammar looks.
%
% The unread part of a lazy list is an attributed variable. Unifying it reads one block, which is
% kept for when backtracking comes by again; what the grammar can no longer reach is garbage.

:- module(pio, [
    phrase_from_file/2, phrase_from_file/3, phrase_from_stream/2, stream_to_lazy_list/2,
    lazy_list_character_count//1, lazy_list_location//1, syntax_error//1
]).

:- meta_predicate
    phrase_from_file(//, +),
    phrase_from_file(//, +, +),
    phrase_from_stream(//, +).

%! phrase_from_file(:Grammar, +File)
%! phrase_from_file(:Grammar, +File, +Options)
%  The codes in File are a phrase of Grammar. Options are those of open/4.
phrase_from_file(Grammar, File) :-
    phrase_from_file(Grammar, File, []).

phrase_from_file(Grammar, File, Options) :-
    setup_call_cleanup(
        open(File, read, Stream, Options),
        phrase_from_stream(Grammar, Stream),
        close(Stream)).

%! phrase_from_stream(:Grammar, +Stream)
%  The codes left in Stream are a phrase of Grammar.
phrase_from_stream(Grammar, Stream) :-
    stream_to_lazy_list(Stream, Codes),
    phrase(Grammar, Codes).

%! stream_to_lazy_list(+Stream, -Codes)
%  Codes is the list of the codes left in Stream, read on demand.
stream_to_lazy_list(Stream, Codes) :-
    character_count(Stream, Count),
    put_attr(Unread, pio, unread(Stream, Count, waiting)),
    Codes = Unread.

attr_unify_hook(State, Value) :-
    (   State = unread(Stream, _, waiting)
    ->  read_pending_codes(Stream, Block, Tail),
        (   Tail == []
        ->  true
        ;   stream_to_lazy_list(Stream, Tail)
        ),
        nb_setarg(3, State, Block)
    ;   true
    ),
    arg(3, State, Value).

attribute_goals(Codes) -->
    { get_attr(Codes, pio, unread(Stream, _, _)) },
    [stream_to_lazy_list(Stream, Codes)].

%! lazy_list_character_count(-Count)//
%  Count characters come before this place. Once the end of the list is known, Count is
%  end_of_file-Left, where Left characters follow.
lazy_list_character_count(Count, Here, Here) :-
    place(Here, 0, _, Count).

place(List, Left, Stream, Count) :-
    (   nonvar(List),
        List = [_|Rest]
    ->  More is Left + 1,
        place(Rest, More, Stream, Count)
    ;   get_attr(List, pio, unread(Stream, Before, _))
    ->  Count is Before - Left
    ;   Count = end_of_file-Left
    ).

%! lazy_list_location(-Location)//
%  Location is file(Name, Line, Column, Count) for this place in a file, and otherwise as
%  lazy_list_character_count//1 gives it.
lazy_list_location(Location, Here, Here) :-
    place(Here, 0, Stream, Count),
    (   integer(Count),
        stream_property(Stream, reposition(true)),
        stream_property(Stream, file_name(Name))
    ->  stream_property(Stream, encoding(Encoding)),
        setup_call_cleanup(
            open(Name, read, Again, [encoding(Encoding)]),
            ( read_string(Again, Count, _), line_count(Again, Line), line_position(Again, Column) ),
            close(Again)),
        Location = file(Name, Line, Column, Count)
    ;   Location = Count
    ).

%! syntax_error(+Message)//
%  Throws a syntax error at this place.
syntax_error(Message) -->
    lazy_list_location(Location),
    { throw(error(syntax_error(Message), Location)) }.
