/*  What the libraries of hashes share. Of two options with one name, the last counts. */

:- module('$digests', ['$digest_option'/3, '$digest_file'/3, '$digest_so_far'/2, '$hexadecimal'/2]).

%! '$digest_option'(?Option, +Options, +Default)
%  As option/3. A value that is unbound becomes Default.
'$digest_option'(Option, Given, Default) :-
    '$option_list'(Given, Options),
    must_be(list, Options),
    reverse(Options, Reversed),
    option(Option, Reversed, Default),
    arg(1, Option, Value),
    (   var(Value) -> Value = Default ; true ).

%! '$digest_file'(+Start, +File, ?Hash)
%  Hash is the hexadecimal hash of the bytes of File.
'$digest_file'(Start, File, Hash) :-
    setup_call_cleanup(open(File, read, In, [type(binary)]), digest_rest(In, Start, Found), close(In)),
    Hash = Found.

digest_rest(In, Start, Hash) :-
    read_string(In, 65536, Part),
    (   Part == ""
    ->  '$digest'(Start, "", octet, Hash)
    ;   '$digest_context'(Start, Part, octet, Context),
        digest_rest(In, Context, Hash)
    ).

%! '$digest_so_far'(+Stream, ?Hash)
%  Hash is the hexadecimal hash of what has passed through Stream, which is flushed.
'$digest_so_far'(Stream, Hash) :-
    (   nonvar(Stream), stream_property(Stream, output) -> flush_output(Stream) ; true ),
    '$stream_digest'(Stream, Hash).

%! '$hexadecimal'(+Bytes, ?Atom)
%  Atom has two digits for each of Bytes.
'$hexadecimal'(Bytes, Atom) :-
    must_be(list(between(0, 255)), Bytes),
    digit_pairs(Bytes, Codes),
    atom_codes(Found, Codes),
    Atom = Found.

digit_pairs([], []).
digit_pairs([Byte|Bytes], [High, Low|Codes]) :-
    digit(Byte >> 4, High),
    digit(Byte /\ 15, Low),
    digit_pairs(Bytes, Codes).

digit(Weight, Code) :- ( Weight < 10 -> Code is 0'0 + Weight ; Code is 0'a + Weight - 10 ).
