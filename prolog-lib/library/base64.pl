/*  Base 64, as RFC 4648 defines it.

        ?- base64_encoded("né", Encoded, []).
        Encoded = "bsOp".

    Encoded text is groups of four digits. One that stands for fewer than three bytes is filled up
    with `=`, or else is the last. Nothing else is decoded.
*/

:- module(base64, [base64/2, base64url/2, base64_encoded/3, base64//1, base64url//1, base64_encoded//2]).

%! base64(?Plain, ?Encoded)
%  Encoded is the atom that spells Plain, whose characters are bytes. Fails if a given Encoded is
%  malformed.
base64(Plain, Encoded) :- of_bytes(Plain, Encoded, style(classic, true)).

%! base64url(?Plain, ?Encoded)
%  As base64/2, with the digits `-` and `_` for `+` and `/`, and without padding.
base64url(Plain, Encoded) :- of_bytes(Plain, Encoded, style(url, false)).

of_bytes(Plain, Encoded, Style) :-
    catch(converted(Plain, Encoded, Style, octet, atom), error(syntax_error(_), _), fail).

%! base64_encoded(?Plain, ?Encoded, +Options)
%  Encoded spells the text Plain. The options, with their defaults first, are charset(classic or url),
%  padding(true or false), encoding(utf8 or another that open/4 knows) and as(string or atom). A
%  character that is out of place in Encoded is a syntax error.
base64_encoded(Plain, Encoded, Options) :-
    style(Options, Style),
    option(encoding(Encoding), Options, utf8),
    option(as(Form), Options, string),
    must_be(oneof([string, atom]), Form),
    converted(Plain, Encoded, Style, Encoding, Form).

%! base64(?Bytes)//
%! base64url(?Bytes)//
%! base64_encoded(?Bytes, +Options)//
%  The codes spell Bytes. They are generated if Bytes is ground, and parsed otherwise, as far as
%  they are base 64. Options are charset/1 and padding/1.
base64(Bytes) --> base64_encoded(Bytes, []).

base64url(Bytes) --> base64_encoded(Bytes, [charset(url), padding(false)]).

base64_encoded(Bytes, Options) -->
    { style(Options, Style) },
    (   { ground(Bytes) }
    ->  { must_be(list(between(0, 255)), Bytes) },
        encoded(Bytes, Style)
    ;   { Style = style(Charset, _) },
        decoded(Read, Charset),
        { Bytes = Read }
    ).

style(Options, style(Charset, Padding)) :-
    option(charset(Charset), Options, classic),
    must_be(oneof([classic, url]), Charset),
    option(padding(Padding), Options, true),
    must_be(boolean, Padding).

converted(Plain, Encoded, Style, Encoding, Form) :-
    (   nonvar(Plain)
    ->  string_bytes(Plain, Bytes, Encoding),
        encoded(Bytes, Style, Codes, []),
        spelled(Form, Encoded, Codes)
    ;   string_codes(Encoded, Codes),
        Style = style(Charset, _),
        decoded(Bytes, Charset, Codes, Rest),
        check_end(Rest, Codes, Encoded),
        string_bytes(Text, Bytes, Encoding),
        string_codes(Text, Decoded),
        spelled(Form, Plain, Decoded)
    ).

spelled(atom, Text, Codes) :- atom_codes(Text, Codes).
spelled(string, Text, Codes) :- string_codes(Text, Codes).

check_end([], _, _).
check_end([Code|After], Codes, Encoded) :-
    length(Codes, Length),
    length(After, Later),
    Offset is Length - Later - 1,
    throw(error(syntax_error(base64_char(Offset, Code)), context(_, Encoded))).

encoded([], _) --> [].
encoded([A|Bytes], Style) -->
    { Style = style(Charset, _) },
    spell(A >> 2, Charset),
    (   { Bytes = [B, C|More] }
    ->  spell(A << 4 + B >> 4, Charset), spell(B << 2 + C >> 6, Charset), spell(C, Charset),
        encoded(More, Style)
    ;   { Bytes = [B] }
    ->  spell(A << 4 + B >> 4, Charset), spell(B << 2, Charset), pad(Style)
    ;   spell(A << 4, Charset), pad(Style), pad(Style)
    ).

spell(Bits, Charset) -->
    { Position is (Bits /\ 63) + 1, digits(Charset, Digits), string_code(Position, Digits, Code) },
    [Code].

pad(style(_, Padding)) --> ( { Padding == true } -> "=" ; [] ).

digits(classic, "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/").
digits(url, "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_").

decoded(Bytes, Charset) -->
    (   weight(A, Charset), weight(B, Charset)
    ->  { First is A << 2 + B >> 4, Bytes = [First|AfterFirst] },
        (   weight(C, Charset)
        ->  { Second is (B /\ 15) << 4 + C >> 2, AfterFirst = [Second|AfterSecond] },
            (   weight(D, Charset)
            ->  { Third is (C /\ 3) << 6 + D, AfterSecond = [Third|More] },
                decoded(More, Charset)
            ;   after_short_group(`=`, AfterSecond, Charset)
            )
        ;   after_short_group(`==`, AfterFirst, Charset)
        )
    ;   { Bytes = [] }
    ).

after_short_group(Padding, Bytes, Charset, Codes, Rest) :-
    (   append(Padding, Next, Codes)
    ->  decoded(Bytes, Charset, Next, Rest)
    ;   Bytes = [],
        Rest = Codes
    ).

% The url alphabet's reader also takes the classic digits.
weight(Weight, Charset) -->
    [Code],
    {   Code >= 0'a -> Code =< 0'z, Weight is Code - 0'a + 26
    ;   Code >= 0'A, Code =< 0'Z -> Weight is Code - 0'A
    ;   Code >= 0'0, Code =< 0'9 -> Weight is Code - 0'0 + 52
    ;   sign(Code, Charset, Weight)
    }.

sign(0'+, _, 62).
sign(0'/, _, 63).
sign(0'-, url, 62).
sign(0'_, url, 63).
