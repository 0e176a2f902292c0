/*  URLs as lists of their parts, with escapes undone. New programs use library(uri).

    The parts are protocol(Name), user(Name), host(Name), port(Number), path(Path), search(Fields)
    and fragment(Name). A field is Name=Value, or an atom if it has no `=`.
*/

:- module(url,
          [ file_name_to_url/2, global_url/3, http_location/2, is_absolute_url/1, parse_url/2,
            parse_url/3, parse_url_search/2, set_url_encoding/2, url_iri/2, www_form_encode/2
          ]).

:- use_module(library(dcg/basics), [digits//1, remainder//1, string_without//2, xdigit//1]).

:- dynamic latin_1/0.

%! parse_url(?URL, ?Parts)
%  URL has these Parts. Without a protocol it is taken for `http`, and starts with the host.
parse_url(URL, Parts) :-
    (   nonvar(URL)
    ->  codes(URL, Codes),
        (   phrase(scheme(_), Codes, _) -> Whole = Codes
        ;   append(`//`, _, Codes) -> append(`http:`, Codes, Whole)
        ;   append(`http://`, Codes, Whole)
        ),
        reference_parts(Whole, Found),
        Parts = Found
    ;   must_be(list, Parts),
        phrase(written(Parts), Codes),
        atom_codes(URL, Codes)
    ).

%! parse_url(?URL, +Base, ?Parts)
%  As parse_url/2, where URL, or the path among the Parts, may be relative to the URL Base.
parse_url(URL, Base, Parts) :-
    (   nonvar(URL) -> global_url(URL, Base, Global), parse_url(Global, Parts)
    ;   memberchk(host(_), Parts) -> parse_url(URL, Parts)
    ;   http_location(Parts, Location), global_url(Location, Base, URL)
    ).

%! is_absolute_url(+URL)
%  URL starts with a protocol and `//`, or with `mailto:`, `urn:`, `file:` or the like.
is_absolute_url(URL) :-
    codes(URL, Codes),
    once(phrase(scheme(Scheme), Codes, Rest)),
    (   append(`//`, _, Rest) -> true
    ;   memberchk(Scheme, [data, file, javascript, mailto, news, tel, urn])
    ).

codes(Text, Codes) :- text_to_string(Text, String), string_codes(String, Codes).

%  The five components of RFC 3986, as codes, or `none`.
reference(url(Scheme, Authority, Path, Query, Fragment)) -->
    ( scheme(Scheme) -> [] ; { Scheme = none } ),
    ( "//" -> string_without(`/?#`, Authority) ; { Authority = none } ),
    string_without(`?#`, Path),
    ( "?" -> string_without(`#`, Query) ; { Query = none } ),
    ( "#" -> remainder(Fragment) ; { Fragment = none } ).

%  In `host:80/path` there is none.
scheme(Scheme) -->
    string_without(`:/?#`, [First|Rest]),
    ":",
    \+ ( digits([_|_]), ( "/" ; \+ [_] ), { \+ memberchk([First|Rest], [`tel`, `urn`]) } ),
    { code_type(First, csymf),
      forall(member(Code, Rest), ( code_type(Code, alnum) ; memberchk(Code, `+-.`) )),
      atom_codes(Written, [First|Rest]),
      downcase_atom(Written, Scheme)
    }.

reference_parts(Codes, [protocol(Scheme)|Parts]) :-
    \+ ( member(Code, Codes), Code =< 0'\s ),
    once(phrase(reference(url(Scheme, Authority, Path, Query, Fragment)), Codes)),
    (   Authority == none -> Parts = Location, Whole = Path
    ;   Scheme == file -> Parts = Location, append(Authority, Path, Whole)
    ;   phrase(authority_parts(Authority), Parts, Location),
        ( Path == [] -> Whole = `/` ; Whole = Path )
    ),
    phrase(location_parts(Whole, Query, Fragment), Location).

authority_parts(Authority) -->
    (   { append(User, [0'@|Server], Authority) } -> part(user, User) ; { Server = Authority } ),
    (   { append(Host, [0':|Digits], Server), phrase(digits(Digits), Digits) }
    ->  part(host, Host),
        ( { Digits == [] } -> [] ; { number_codes(Port, Digits) }, [port(Port)] )
    ;   part(host, Server)
    ).

location_parts(Path, Query, Fragment) -->
    part(path, Path),
    ( { Query == none } -> [] ; { fields(Query, Fields) }, [search(Fields)] ),
    ( { Fragment == none } -> [] ; part(fragment, Fragment) ).

part(Name, Codes) --> { decoded(plain, Codes, Value), Part =.. [Name, Value] }, [Part].

fields(Codes, Fields) :-
    split_string(Codes, "&;", "", Texts),
    exclude(==(""), Texts, Filled),
    maplist(field, Filled, Fields).

field(Text, Field) :-
    string_codes(Text, Codes),
    (   append(Left, [0'=|Right], Codes)
    ->  decoded(form, Left, Name), decoded(form, Right, Value), Field = (Name = Value)
    ;   decoded(form, Codes, Field)
    ).

written(Parts) -->
    ( { memberchk(protocol(Scheme), Parts) } -> text(Scheme), ":" ; [] ),
    (   { memberchk(host(Host), Parts) }
    ->  "//",
        ( { memberchk(user(User), Parts) } -> encoded(`:`, User), "@" ; [] ),
        encoded(`[]:`, Host),
        (   { memberchk(port(Port), Parts), \+ ( Scheme == http, Port == 80 ) } -> ":", text(Port)
        ;   []
        ),
        ( { memberchk(path(Path), Parts), \+ sub_atom(Path, 0, _, _, /) } -> "/" ; [] )
    ;   { Scheme == file } -> "//"
    ;   []
    ),
    location(Parts).

location(Parts) -->
    ( { memberchk(path(Path), Parts) } -> encoded(`/+:,@`, Path) ; [] ),
    ( { memberchk(search(Fields), Parts), Fields \== [] } -> "?", search(Fields) ; [] ),
    ( { memberchk(fragment(Fragment), Parts) } -> "#", encoded([], Fragment) ; [] ).

search(Fields) --> { must_be(list, Fields) }, search(Fields, []).

search([], _) --> [].
search([Field|Fields], Separator) -->
    text(Separator),
    (   { atomic(Field) } -> encoded([], Field)
    ;   { Field = (Name = Value) ; Field = Name-Value ; Field =.. [Name, Value] }
    ->  encoded([], Name), "=", encoded([], Value)
    ;   { type_error(search_field, Field) }
    ),
    search(Fields, `&`).

text(Text, Codes, Rest) :-
    ( is_list(Text) -> append(Text, Rest, Codes) ; format(codes(Codes, Rest), '~w', [Text]) ).

%! http_location(?Parts, ?Location)
%  Location has the path, search and fragment of Parts.
http_location(Parts, Location) :-
    (   nonvar(Location)
    ->  codes(Location, Codes),
        once(phrase(reference(url(_, _, Path, Query, Fragment)), Codes)),
        phrase(location_parts(Path, Query, Fragment), Found),
        Parts = Found
    ;   must_be(list, Parts),
        phrase(location(Parts), Codes),
        atom_codes(Location, Codes)
    ).

%! parse_url_search(?Text, ?Fields)
%  Text is the part of a URL after the `?`. It is made as a list of codes.
parse_url_search(Text, Fields) :-
    (   nonvar(Text) -> codes(Text, Codes), fields(Codes, Found), Fields = Found
    ;   phrase(search(Fields), Text)
    ).

%! global_url(+URL, +Base, -Global)
%  Global is what URL means in a document at Base, which is a URL or its parts.
global_url(URL, Base, Global) :-
    ( is_list(Base), Base = [First|_], compound(First) -> parse_url(Text, Base) ; Text = Base ),
    maplist(codes, [URL, Text], [Codes, BaseCodes]),
    once(phrase(reference(Reference), Codes)),
    once(phrase(reference(Against), BaseCodes)),
    resolved(Reference, Against, url(Scheme, Authority, Path, Query, Fragment)),
    phrase(( component([], Scheme, `:`), component(`//`, Authority, []), text(Path),
             component(`?`, Query, []), component(`#`, Fragment, [])
           ), Result),
    atom_codes(Global, Result).

component(Before, Value, After) -->
    ( { Value == none } -> [] ; text(Before), text(Value), text(After) ).

resolved(Reference, url(Scheme, Authority, BasePath, BaseQuery, _), Resolved) :-
    Reference = url(OwnScheme, OwnAuthority, Path, Query, Fragment),
    (   OwnScheme \== none -> Resolved = Reference
    ;   OwnAuthority \== none -> Resolved = url(Scheme, OwnAuthority, Path, Query, Fragment)
    ;   Path == []
    ->  ( Query == none -> Kept = BaseQuery ; Kept = Query ),
        Resolved = url(Scheme, Authority, BasePath, Kept, Fragment)
    ;   merged(BasePath, Path, Merged),
        Resolved = url(Scheme, Authority, Merged, Query, Fragment)
    ).

merged(BasePath, Path, Merged) :-
    split_string(Path, "/", "", Own),
    (   Own = [""|Segments] -> true
    ;   split_string(BasePath, "/", "", All),
        once(append(Folders, [_], All)),
        ( Folders = [""|Inner] -> true ; Inner = Folders ),
        append(Inner, Own, Segments)
    ),
    without_dots(Segments, [], Plain),
    atomic_list_concat([''|Plain], /, Joined),
    atom_codes(Joined, Merged).

without_dots([], Reversed, Segments) :- reverse(Reversed, Segments).
without_dots([Segment|Segments], Above, Plain) :-
    (   memberchk(Segment, [".", ".."])
    ->  ( Segment == "..", Above = [_|Next] -> true ; Next = Above ),
        ( Segments == [] -> without_dots([""], Next, Plain) ; without_dots(Segments, Next, Plain) )
    ;   without_dots(Segments, [Segment|Above], Plain)
    ).

%! www_form_encode(?Value, ?Encoded)
%  Encoded is Value with all but letters, digits and `-._~` escaped, as in a form's data.
www_form_encode(Value, Encoded) :-
    (   nonvar(Value) -> phrase(encoded([], Value), Codes), atom_codes(Encoded, Codes)
    ;   codes(Encoded, Codes), decoded(form, Codes, Value)
    ).

%! url_iri(?URL, ?IRI)
%  IRI is URL with its escapes undone.
url_iri(URL, IRI) :-
    (   nonvar(URL) -> codes(URL, Codes), decoded(plain, Codes, IRI)
    ;   phrase(encoded(`:/?#[]@!$&'()*+,;=`, IRI), Codes), atom_codes(URL, Codes)
    ).

%! set_url_encoding(?Old, +New)
%  Escapes stand for the bytes of `utf8`, or of `iso_latin_1`.
set_url_encoding(Old, New) :-
    ( latin_1 -> Old = iso_latin_1 ; Old = utf8 ),
    must_be(oneof([utf8, iso_latin_1]), New),
    retractall(latin_1),
    ( New == utf8 -> true ; assertz(latin_1) ).

%! file_name_to_url(?File, ?URL)
%  URL is `file://` and the absolute name of File.
file_name_to_url(File, URL) :-
    (   nonvar(File) -> absolute_file_name(File, Path), atom_concat('file://', Path, URL)
    ;   atom_concat('file://', File, URL)
    ).

encoded(Allowed, Value) -->
    { text(Value, Codes, []),
      ( latin_1, max_list([0|Codes], Most), Most < 256 -> Bytes = Codes ; string_bytes(Codes, Bytes, utf8) )
    },
    foldl(escaped(Allowed), Bytes).

escaped(Allowed, Byte, Codes, Rest) :-
    (   Byte < 128, ( code_type(Byte, csym) ; memberchk(Byte, `-.~`) ; memberchk(Byte, Allowed) )
    ->  Codes = [Byte|Rest]
    ;   Byte =:= 0'\n -> append(`%0D%0A`, Rest, Codes)
    ;   High is Byte >> 4, Low is Byte /\ 15, format(codes(Codes, Rest), '%~16r~16r', [High, Low])
    ).

decoded(Kind, Codes, Atom) :- phrase(unescaped(Kind, Plain), Codes), atom_codes(Atom, Plain).

%  A byte that starts no UTF-8 sequence stands for itself.
unescaped(Kind, Plain) -->
    (   byte(0'\r), byte(0'\n) -> { Plain = [0'\n|Rest] }, unescaped(Kind, Rest)
    ;   { \+ latin_1 }, sequence(Code) -> { Plain = [Code|Rest] }, unescaped(Kind, Rest)
    ;   byte(Code) -> { Plain = [Code|Rest] }, unescaped(Kind, Rest)
    ;   { Kind == form }, "+" -> { Plain = [0'\s|Rest] }, unescaped(Kind, Rest)
    ;   [Code] -> { Plain = [Code|Rest] }, unescaped(Kind, Rest)
    ;   { Plain = [] }
    ).

byte(Byte) --> "%", xdigit(High), xdigit(Low), { Byte is High * 16 + Low }.

sequence(Code) -->
    byte(First),
    { member(Count-Lead-Least, [1-0b110-0x80, 2-0b1110-0x800, 3-0b11110-0x10000]),
      First >> (6 - Count) =:= Lead,
      Start is First /\ (0x3F >> Count)
    },
    continuation(Count, Start, Code),
    { between(Least, 0x10FFFF, Code), \+ between(0xD800, 0xDFFF, Code) }.

continuation(0, Code, Code) --> !.
continuation(Count, SoFar, Code) -->
    byte(Byte),
    { Byte >> 6 =:= 2, Next is (SoFar << 6) + (Byte /\ 0x3F), Left is Count - 1 },
    continuation(Left, Next, Code).
