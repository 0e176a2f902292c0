/*  Base 64, as RFC 4648 defines it. A plain text stands for bytes, one for each character.
*/

:- module(base64, [base64/2, base64url/2]).

%! base64(?Plain, ?Encoded)
%  Encoded is the atom that spells Plain in base 64. Fails if a given Encoded is malformed.
base64(Plain, Encoded) :- converted(Plain, Encoded, `+/`, `=`).

%! base64url(?Plain, ?Encoded)
%  As base64/2, with the digits `-` and `_` for `+` and `/`, and without padding.
base64url(Plain, Encoded) :- converted(Plain, Encoded, `-_`, []).

converted(Plain, Encoded, Last, Padding) :-
    Common = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789",
    format(string(Digits), "~s~s", [Common, Last]),
    (   nonvar(Plain)
    ->  string_codes(Plain, Bytes),
        must_be(list(between(0, 255)), Bytes),
        regrouped(Bytes, 8, 6, 0, 0, Weights),
        maplist(digit(Digits), Weights, Codes),
        length(Codes, Length),
        findall(Pad, ( Missing is -Length mod 4, between(1, Missing, _), member(Pad, Padding) ), Pads),
        format(atom(Encoded), "~s~s", [Codes, Pads])
    ;   split_string(Encoded, "", "=", [Unpadded]),
        string_codes(Unpadded, Codes),
        length(Codes, Length),
        Length mod 4 =\= 1,
        maplist(digit(Digits), Weights, Codes),
        regrouped(Weights, 6, 8, 0, 0, Bytes),
        atom_codes(Plain, Bytes)
    ).

digit(Digits, Weight, Code) :-
    (   var(Code) -> Position is Weight + 1, string_code(Position, Digits, Code)
    ;   char_code(Char, Code), once(sub_string(Digits, Weight, 1, _, Char))
    ).

% Cuts groups of From bits into groups of To bits. Held has the Count bits that are left over; at the
% end they make one more digit, but never a byte.
regrouped(Old, From, To, Held, Count, New) :-
    (   Count >= To
    ->  Left is Count - To,
        Group is Held >> Left,
        Rest is Held - Group << Left,
        New = [Group|More],
        regrouped(Old, From, To, Rest, Left, More)
    ;   Old = [Next|Others]
    ->  Longer is Held << From + Next,
        Total is Count + From,
        regrouped(Others, From, To, Longer, Total, New)
    ;   Count > 0, To < From -> Group is Held << (To - Count), New = [Group]
    ;   New = []
    ).
