/*  URIs and IRIs, as RFC 3986 has them. Any text is taken apart; none is checked. Escapes are read as
    UTF-8 or else as Latin-1, and a `%` without two digits stands for itself. Results are atoms.
*/

:- module(uri,
          [iri_normalized/2, iri_normalized/3, uri_authority_components/2, uri_authority_data/3,
           uri_components/2, uri_data/3, uri_data/4, uri_encoded/3, uri_file_name/2, uri_iri/2,
           uri_is_global/1, uri_normalized/2, uri_normalized/3, uri_normalized_iri/2, uri_normalized_iri/3,
           uri_query_components/2, uri_resolve/3]).

%! uri_components(?URI, ?Components)
%  Components is uri_components(Scheme, Authority, Path, Search, Fragment), with a variable for each
%  part that URI lacks.
uri_components(URI, Components) :-
    (   var(URI)
    ->  must_have_form(uri_components(Scheme, Authority, Path, Search, Fragment), Components),
        joined([part('', Scheme, :), part(//, Authority, ''), part('', Path, ''), part(?, Search, ''), part(#, Fragment, '')], URI)
    ;   Components = uri_components(Scheme, Authority, Path, Search, Fragment),
        '$uri_split'(URI, Scheme, Authority, Path, Search, Fragment)
    ).

must_have_form(Form, Term) :-
    must_be(nonvar, Term),
    (   Term = Form -> true ; functor(Form, Name, _), type_error(Name, Term) ).

joined(Parts, Atom) :- foldl(spelled, Parts, Texts, []), atomic_list_concat(Texts, Atom).

spelled(part(Before, Part, After)) -->
    (   { var(Part) } -> []
    ;   { is_list(Part) } -> { text_to_string(Part, Text) }, [Before, Text, After]
    ;   [Before, Part, After]
    ).

%! uri_data(?Field, ?Components, ?Data)
%  Data is the `scheme`, `authority`, `path`, `search` or `fragment` of Components.
uri_data(Field, Components, Data) :- field(Field, Components, Data, _, _).

%! uri_data(+Field, +Components, +Data, -Changed)
%  Changed is Components with Data in that field.
uri_data(Field, Components, Data, Changed) :- field(Field, Components, _, Changed, Data).

field(scheme, uri_components(S, A, P, Q, F), S, uri_components(New, A, P, Q, F), New).
field(authority, uri_components(S, A, P, Q, F), A, uri_components(S, New, P, Q, F), New).
field(path, uri_components(S, A, P, Q, F), P, uri_components(S, A, New, Q, F), New).
field(search, uri_components(S, A, P, Q, F), Q, uri_components(S, A, P, New, F), New).
field(fragment, uri_components(S, A, P, Q, F), F, uri_components(S, A, P, Q, New), New).

%! uri_is_global(+URI)
%  URI has a scheme, of more than the one letter that names a drive.
uri_is_global(URI) :-
    '$uri_split'(URI, Scheme, _, _, _, _),
    nonvar(Scheme),
    atom_codes(Scheme, Codes),
    Codes = [_, _|_],
    forall(member(Code, Codes), ( Code < 128, code_type(Code, alnum) ; memberchk(Code, `+-.`) )).

%! uri_resolve(+URI, +Base, ?Resolved)
%  Resolved is what URI refers to when it is found at Base.
uri_resolve(URI, Base, Resolved) :- '$uri_resolve'(URI, Base, Resolved).

%! uri_normalized(+URI, ?Normal)
%! uri_normalized(+URI, +Base, ?Normal)
%  Normal is URI, resolved against Base, with its scheme and host in lower case, no `.` or `..` in its
%  path, and escapes just where ASCII needs them.
uri_normalized(URI, Normal) :- '$uri_normal'(uri, URI, Normal).

uri_normalized(URI, Base, Normal) :- uri_resolve(URI, Base, Resolved), uri_normalized(Resolved, Normal).

%! uri_normalized_iri(+URI, ?Normal)
%! uri_normalized_iri(+URI, +Base, ?Normal)
%  As uri_normalized/2,3, with the characters beyond ASCII as themselves.
uri_normalized_iri(URI, Normal) :- '$uri_normal'(iri, URI, Normal).

uri_normalized_iri(URI, Base, Normal) :- uri_resolve(URI, Base, Resolved), uri_normalized_iri(Resolved, Normal).

%! iri_normalized(+IRI, ?Normal)
%! iri_normalized(+IRI, +Base, ?Normal)
%  As uri_normalized_iri/2,3, but the escapes that IRI has stay.
iri_normalized(IRI, Normal) :- '$uri_normal'(as_escaped, IRI, Normal).

iri_normalized(IRI, Base, Normal) :- uri_resolve(IRI, Base, Resolved), iri_normalized(Resolved, Normal).

%! uri_iri(?URI, ?IRI)
%  Converts either to the normal form of the other.
uri_iri(URI, IRI) :- ( var(URI) -> uri_normalized(IRI, URI) ; uri_normalized_iri(URI, IRI) ).

%! uri_encoded(+Component, ?Value, ?Encoded)
%  Encoded spells Value in a `query_value`, a `fragment`, a `path` or a `segment` of one.
uri_encoded(Component, Value, Encoded) :-
    (   var(Value) -> '$uri_decode'(Component, Encoded, Value) ; '$uri_encode'(Component, Value, Encoded) ).

%! uri_query_components(?Query, ?Pairs)
%  Pairs has Name=Value for each part of Query, decoded. When it is given, it may also have Name-Value
%  and Name(Value).
uri_query_components(Query, Pairs) :-
    (   var(Query)
    ->  must_be(list, Pairs),
        maplist(parameter_text, Pairs, Texts),
        atomic_list_concat(Texts, &, Query)
    ;   text_to_string(Query, Text),
        string_codes(Text, Codes),
        (   parameters(Codes, Found) -> Pairs = Found ; syntax_error(illegal_uri_query) )
    ).

parameter_text(Pair, Text) :-
    must_be(nonvar, Pair),
    (   ( Pair = (Name = Value) ; Pair = Name-Value ; Pair =.. [Name, Value] ) -> true ; type_error(name_value, Pair) ),
    maplist(must_be(atomic), [Name, Value]),
    maplist(uri_encoded(query_value), [Name, Value], Encoded),
    atomic_list_concat(Encoded, =, Text).

parameters([], []) :- !.
parameters(Codes, [Name=Value|Pairs]) :-
    up_to(Codes, `=`, NameCodes, [_|After]),
    up_to(After, `&;`, ValueCodes, Rest),
    maplist(uri_encoded(query_value), [Name, Value], [NameCodes, ValueCodes]),
    (   Rest = [_|More] -> parameters(More, Pairs) ; Pairs = [] ).

up_to(Codes, Marks, Before, Rest) :-
    (   Codes = [Code|More], \+ memberchk(Code, Marks)
    ->  Before = [Code|Others], up_to(More, Marks, Others, Rest)
    ;   Before = [], Rest = Codes
    ).

%! uri_authority_components(?Authority, ?Components)
%  Components is uri_authority(User, Password, Host, Port), with a variable for each part that Authority
%  lacks. An IPv6 address has its brackets only in Authority.
uri_authority_components(Authority, Components) :- var(Authority), !,
    must_have_form(uri_authority(User, Password, Host, Port), Components),
    (   var(User) -> Person = [] ; Person = [part('', User, ''), part(:, Password, ''), part('', @, '')] ),
    (   atomic(Host), sub_atom(Host, _, _, _, :), \+ sub_atom(Host, 0, _, _, '[')
    ->  Place = part('[', Host, ']')
    ;   Place = part('', Host, '')
    ),
    append(Person, [Place, part(:, Port, '')], Parts),
    joined(Parts, Authority).
uri_authority_components(Authority, uri_authority(User, Password, Host, Port)) :-
    text_to_string(Authority, Text),
    (   around(Text, @, Person, Place) -> with_optional(Person, User, Password) ; Place = Text ),
    (   around(Place, ']', Opened, After), atom_concat('[', Address, Opened), with_optional(After, '', Digits)
    ->  Host = Address
    ;   with_optional(Place, Host, Digits)
    ),
    (   var(Digits) -> true
    ;   atom_codes(Digits, Codes), forall(member(Code, Codes), between(0'0, 0'9, Code)) -> number_codes(Number, [0'0|Codes]), Port = Number
    ;   Port = Digits
    ).

around(Text, Mark, Before, After) :-
    sub_atom(Text, Length, _, Rest, Mark),
    !,
    sub_atom(Text, 0, Length, _, Before),
    sub_atom(Text, _, Rest, 0, After).

with_optional(Text, First, Second) :-
    (   around(Text, :, Before, After) -> First-Second = Before-After ; atom_string(Whole, Text), First = Whole ).

%! uri_authority_data(?Field, ?Components, ?Data)
%  Data is the `user`, `password`, `host` or `port` of Components.
uri_authority_data(user, uri_authority(User, _, _, _), User).
uri_authority_data(password, uri_authority(_, Password, _, _), Password).
uri_authority_data(host, uri_authority(_, _, Host, _), Host).
uri_authority_data(port, uri_authority(_, _, _, Port), Port).

%! uri_file_name(?URI, ?File)
%  URI is the `file:` URI of a file on this computer.
uri_file_name(URI, File) :- nonvar(URI), !,
    '$uri_split'(URI, Scheme, Authority, Path, _, _),
    Scheme == file,
    memberchk(Authority, ['', localhost]),
    '$uri_decode'(path, Path, File).
uri_file_name(URI, File) :-
    absolute_file_name(File, Absolute),
    uri_encoded(path, Absolute, Path),
    (   sub_atom(Path, 0, _, _, /) -> atom_concat('file://', Path, URI) ; atom_concat('file:///', Path, URI) ).
