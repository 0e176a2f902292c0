/*  Unicode's normal forms, and the properties of characters. */

:- module(unicode, [unicode_map/3, unicode_nfc/2, unicode_nfd/2, unicode_nfkc/2, unicode_nfkd/2, unicode_property/2]).

%! unicode_map(+Text, ?Atom, +Operations)
%  Atom is Text after these operations: `compose` or `decompose`, and with either `compat` and
%  `stripmark`; `casefold`; `ignore`, which drops what need not be shown; `lump`, which turns spaces and
%  punctuation into ASCII; `stripcc`, for control characters; `nlf2lf`, `nlf2ls` or `nlf2ps`, for the
%  ends of lines; `charbound`, which puts U+00FF before each grapheme; `rejectna`, which raises an
%  error for a code that is not assigned; and `stable`, which always holds.
unicode_map(Text, Atom, Operations) :- '$unicode_map'(Text, Atom, Operations).

%! unicode_nfc(+Text, ?Atom)
%! unicode_nfd(+Text, ?Atom)
%! unicode_nfkc(+Text, ?Atom)
%! unicode_nfkd(+Text, ?Atom)
%  Atom is Text in the normal form NFC, NFD, NFKC or NFKD.
unicode_nfc(Text, Atom) :- unicode_map(Text, Atom, [compose]).
unicode_nfd(Text, Atom) :- unicode_map(Text, Atom, [decompose]).
unicode_nfkc(Text, Atom) :- unicode_map(Text, Atom, [compose, compat]).
unicode_nfkd(Text, Atom) :- unicode_map(Text, Atom, [decompose, compat]).

%! unicode_property(?Character, ?Property)
%  A code or a character has Property, which is category(C), combining_class(N), bidi_class(C),
%  decomp_mapping(Codes), bidi_mirrored(Bool), uppercase_mapping(Code), lowercase_mapping(Code),
%  titlecase_mapping(Code), comp_exclusion(Bool), ignorable(Bool), control_boundary(Bool), extend(Bool)
%  or casefold_mapping(Codes). A category of one letter, such as 'L', stands for all that start with it.
unicode_property(Character, Property) :-
    (   var(Property) -> true ; must_be(compound, Property), must_be_property(Property) ),
    code(Character, Code),
    (   var(Property) -> property(Property) ; true ),
    Property =.. [Name, Value],
    '$unicode_property'(Name, Code, Found),
    (   Name == category, atom(Value), atom_length(Value, 1) -> sub_atom(Found, 0, 1, _, Value) ; Value = Found ).

must_be_property(Property) :-
    functor(Property, Name, Arity),
    functor(General, Name, Arity),
    (   property(General) -> true ; domain_error(unicode_property, Property) ).

code(Character, Code) :-
    (   var(Character) -> between(0, 0x10ffff, Code), Character = Code
    ;   \+ integer(Character) -> char_code(Character, Code)
    ;   between(0, 0x10ffff, Character) -> Code = Character
    ;   domain_error(code, Character)
    ).

property(category(_)).
property(combining_class(_)).
property(bidi_class(_)).
property(decomp_mapping(_)).
property(bidi_mirrored(_)).
property(uppercase_mapping(_)).
property(lowercase_mapping(_)).
property(titlecase_mapping(_)).
property(comp_exclusion(_)).
property(ignorable(_)).
property(control_boundary(_)).
property(extend(_)).
property(casefold_mapping(_)).
