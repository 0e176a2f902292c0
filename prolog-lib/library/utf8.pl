/*  UTF-8 as a grammar over bytes.
*/

:- module(utf8, [utf8_codes//1]).

%! utf8_codes(?Codes)//
%  The bytes that encode Codes. Either the codes or the bytes must be given.
utf8_codes([Code|Codes]) --> ( { nonvar(Code) } -> encoded(Code) ; decoded(Code) ), !, utf8_codes(Codes).
utf8_codes([]) --> [].

encoded(Code, Bytes, Rest) :-
    string_codes(String, [Code]),
    string_bytes(String, Own, utf8),
    append(Own, Rest, Bytes).

decoded(Code) -->
    [First],
    (   { First < 0x80 } -> { Code = First }
    ;   { First >= 0xC0, Count is 6 - msb(First xor 0xFF), High is First /\ (0x3F >> Count) },
        continued(Count, High, Code)
    ).

continued(Count, High, Code) -->
    (   { Count =:= 0 } -> { Code = High }
    ;   [Byte],
        { Byte >> 6 =:= 2, Fewer is Count - 1, Longer is High << 6 \/ (Byte /\ 0x3F) },
        continued(Fewer, Longer, Code)
    ).
