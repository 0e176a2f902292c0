/*  Universally unique identifiers. */

:- module(uuid, [uuid/1, uuid/2, uuid_property/2]).

%! uuid(-UUID)
%! uuid(-UUID, +Options)
%  UUID is a new identifier: an atom, or an integer with the option format(integer). With version(1),
%  the default, it is made from the time and random bits, and with version(4) from random bits alone.
%  Given dns(Name), url(Name), oid(Name) or x500(Name) it is a hash of Name, by MD5 for version(3),
%  which is then the default, and by SHA-1 for version(5).
uuid(UUID) :- uuid(UUID, []).

uuid(UUID, Options) :-
    must_be(list, Options),
    (   member(Space, [dns, url, oid, x500]), Option =.. [Space, Name], option(Option, Options)
    ->  option(version(Version), Options, 3)
    ;   option(version(Version), Options, 1),
        (   ( Version == 3 ; Version == 5 ) -> existence_error(option, uuid_name, Options) ; true )
    ),
    '$uuid'(Version, Space, Name, Atom),
    option(format(Format), Options, atom),
    must_be(atom, Format),
    (   Format == atom -> UUID = Atom
    ;   Format == integer -> bits(Atom, UUID)
    ;   domain_error(uuid_format, Format)
    ).

bits(Text, Bits) :-
    split_string(Text, "-", "", Fields),
    maplist(string_length, Fields, [8, 4, 4, 4, 12]),
    atomic_list_concat(Fields, Digits),
    atom_codes(Digits, Codes),
    foldl(with_digit, Codes, 0, Found),
    Bits = Found.

with_digit(Code, Bits0, Bits) :- code_type(Code, xdigit(Weight)), Bits is Bits0 << 4 + Weight.

%! uuid_property(+UUID, ?Property)
%  Property is version(V) or, for version 1, time(Stamp).
uuid_property(UUID, Property) :-
    (   integer(UUID) -> Bits = UUID ; bits(UUID, Bits) ),
    Version is Bits >> 76 /\ 15,
    (   Version =:= 1 -> stamp(Bits, Stamp), All = [version(1), time(Stamp)] ; All = [version(Version)] ),
    (   var(Property) -> member(Property, All) ; memberchk(Property, All) ).

% The time is in ticks of 100 ns from 1582-10-15, with its lowest part first.
stamp(Bits, Stamp) :-
    Ticks is (Bits >> 64 /\ 0xfff) << 48 + (Bits >> 80 /\ 0xffff) << 32 + Bits >> 96,
    Stamp is (Ticks - 122192928000000000) / 1.0e7.
