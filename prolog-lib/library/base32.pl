% The base 32 encoding of RFC 4648. Each character of the plain text is one byte.

:- module(base32, [base32/2, base32//1]).

%! base32(?Plain, ?Encoded)
%  Converts between two atoms.
base32(Plain, Encoded) :-
    (   nonvar(Plain) -> atom_codes(Plain, Bytes), phrase(base32(Bytes), Codes), atom_codes(Encoded, Codes)
    ;   atom_codes(Encoded, Codes),
        ( phrase(base32(Bytes), Codes) -> atom_codes(Plain, Bytes) ; syntax_error(base32(Encoded)) )
    ).

%! base32(?Bytes)//
%  The codes that encode a list of bytes.
base32(Bytes) -->
    (   { nonvar(Bytes) }
    ->  { must_be(list(between(0, 255)), Bytes), regrouped(Bytes, 8, 5, 0, 0, Digits, Left, Bits) },
        { Bits =:= 0 -> All = Digits ; Last is Left << (5 - Bits), append(Digits, [Last], All) },
        foldl(put_digit, All)
    ;   digits(All),
        { regrouped(All, 5, 8, 0, 0, Bytes, _, Bits), Bits < 5 }
    ),
    { length(All, Count), Missing is -Count mod 8, length(Padding, Missing), maplist(=(0'=), Padding) },
    Padding.

put_digit(Digit, [Code|Rest], Rest) :- ( Digit < 26 -> Code is 0'A + Digit ; Code is 0'2 + Digit - 26 ).

digits(Digits) --> ( [Code], { digit(Code, Digit) } -> { Digits = [Digit|More] }, digits(More) ; { Digits = [] } ).

digit(Code, Digit) :-
    member(First-Last-Base, [0'A-0'Z-0, 0'a-0'z-0, 0'2-0'7-26]),
    between(First, Last, Code),
    !,
    Digit is Code - First + Base.

%  Numbers of From bits become numbers of To bits. Left has the Bits that remain.
regrouped(In, From, To, Held, Count, Out, Left, Bits) :-
    (   Count >= To
    ->  Fewer is Count - To,
        Number is Held >> Fewer,
        Rest is Held /\ ((1 << Fewer) - 1),
        Out = [Number|More],
        regrouped(In, From, To, Rest, Fewer, More, Left, Bits)
    ;   In = [Number|Numbers]
    ->  Joined is (Held << From) + Number,
        Longer is Count + From,
        regrouped(Numbers, From, To, Joined, Longer, Out, Left, Bits)
    ;   Out = [], Left = Held, Bits = Count
    ).
