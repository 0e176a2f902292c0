/*  Regular expressions in the syntax of PCRE.

    A Regex is what re_compile/3 gives, a text, or Text/Flags. The letters of the atom Flags are `i`,
    `m`, `s` and `x` for the options `caseless`, `multiline`, `dotall` and `extended`, and `a`, `r` and
    `t` for capture_type(atom), (range) and (term). A match is a dict with the key 0 for the whole,
    and a group's name or else its number for each group. A name that ends in `_S`, `_A`, `_R` or `_T`
    asks for a string, an atom, Start-Length or a term; `_I`, `_F` and `_N` are as `_T`. A text that
    is no term makes the goal fail.
*/

:- module(pcre,
          [re_compile/3, re_config/1, re_flush/0, re_foldl/6, re_match/2, re_match/3, re_matchsub/3,
           re_matchsub/4, re_replace/4, re_replace/5, re_split/3, re_split/4]).

:- meta_predicate re_foldl(3, +, +, ?, ?, +).

%! re_compile(+Pattern, -Regex, +Options)
%  Regex is the text Pattern, compiled. The options include the Boolean `anchored`, `endanchored`,
%  `caseless`, `dotall`, `multiline`, `extended`, `greedy`, `ucp`, `literal` and `dupnames`, and
%  newline(Mode) and capture_type(Type).
re_compile(Pattern, Regex, Options) :- '$re_compile'(Pattern, Regex, Options).

%! re_flush
%  Forgets the patterns that were compiled for a Regex that is a text.
re_flush :- '$re_flush'.

%! re_match(+Regex, +Text)
%! re_match(+Regex, +Text, +Options)
%  Some part of Text matches. The options are those of re_compile/3, start(Offset), and the Boolean
%  `bol`, `eol`, `empty` and `empty_atstart`.
re_match(Regex, Text) :- re_match(Regex, Text, []).

re_match(Regex, Text, Options) :- flagged(Regex, matching, Options, Pattern, All), '$re_test'(Pattern, Text, All).

%! re_matchsub(+Regex, +Text, ?Match)
%! re_matchsub(+Regex, +Text, ?Match, +Options)
%  Match is the dict of the first match.
re_matchsub(Regex, Text, Match) :- re_matchsub(Regex, Text, Match, []).

re_matchsub(Regex, Text, Match, Options) :-
    flagged(Regex, matching, Options, Pattern, All),
    '$re_matches'(Pattern, Text, All, false, [Groups]),
    match_dict(Groups, Match).

%! re_foldl(:Goal, +Regex, +Text, ?V0, ?V, +Options)
%  Calls call(Goal, Match, Before, After) once for each match, from the left.
re_foldl(Goal, Regex, Text, V0, V, Options) :-
    flagged(Regex, matching, Options, Pattern, All),
    '$re_matches'(Pattern, Text, All, true, Matches),
    folded(Matches, Goal, V0, Found),
    V = Found.

folded([], _, V, V).
folded([Groups|Matches], Goal, V0, V) :-
    match_dict(Groups, Match),
    once(call(Goal, Match, V0, V1)),
    folded(Matches, Goal, V1, V).

match_dict(Groups, Match) :- maplist(read_group, Groups, Pairs), dict_pairs(Found, re_match, Pairs), Match = Found.

read_group(Key-Given, Key-Value) :- read_value(Given, Value).

read_value(Given, Value) :-
    (   Given = unread(Text)
    ->  ( Text == "" -> Value = end_of_file ; catch(term_string(Value, Text), error(syntax_error(_), _), fail) )
    ;   Value = Given
    ).

%! re_split(+Regex, +Text, ?Parts)
%! re_split(+Regex, +Text, ?Parts, +Options)
%  Parts has what lies between the matches and the matches themselves, in turn, starting and ending with
%  the former. They are strings, or atoms with the flag `a`, or with `n` numbers where they can be.
re_split(Regex, Text, Parts) :- re_split(Regex, Text, Parts, []).

re_split(Regex, Text, Parts, Options) :-
    flagged(Regex, splitting, Options, Pattern, All),
    '$re_pieces'(Pattern, Text, All, true, Pieces),
    result_form(All, Form),
    maplist(part(Form), Pieces, Found),
    Parts = Found.

part(Form, Piece, Part) :- ( Piece = [0-Text|_] -> in_form(Form, Text, Part) ; in_form(Form, Piece, Part) ).

result_form(Options, Form) :-
    (   member(Option, Options), ( Option = result(Form) ; Option = capture_type(Form) ), memberchk(Form, [string, atom, name])
    ->  true
    ;   Form = string
    ).

in_form(string, Text, String) :- atom_string(Text, String).
in_form(atom, Text, Atom) :- atom_string(Atom, Text).
in_form(name, Text, Name) :- atom_codes(Text, Codes), name(Name, Codes).

%! re_replace(+Regex, +With, +Text, ?New)
%! re_replace(+Regex, +With, +Text, ?New, +Options)
%  New is Text with its first match replaced, or all of them with the flag `g`. It is a string, or an
%  atom with the flag `a`. In With, `$1`, `${1}`, `$name` and `${name}` stand for a group, and `$$` for
%  a dollar sign; a backslash serves in the same ways.
re_replace(Regex, With, Text, New) :- re_replace(Regex, With, Text, New, []).

re_replace(Regex, With, Text, New, Options) :-
    flagged(Regex, replacing, Options, Pattern, All),
    (   is_list(With) -> text_to_string(With, Spelled) ; Spelled = With ),
    atom_chars(Spelled, Characters),
    template(Characters, Template),
    (   memberchk(global, All) -> Every = true ; Every = false ),
    '$re_pieces'(Pattern, Text, All, Every, [First|Pieces]),
    (   Pieces = [Groups|_], member(group(Key), Template), \+ memberchk(Key-_, Groups)
    ->  '$re_matches'(Pattern, Text, [capture_type(range)|All], false, [Ranges]),
        dict_pairs(Match, re_match, Ranges),
        existence_error(key, Key, Match)
    ;   replaced(Pieces, Template, Texts)
    ),
    atomics_to_string([First|Texts], Whole),
    result_form(All, Form),
    in_form(Form, Whole, Found),
    New = Found.

replaced([], _, []).
replaced([Groups, After|Pieces], Template, Texts) :-
    foldl(filled(Groups), Template, Texts, [After|Rest]),
    replaced(Pieces, Template, Rest).

filled(Groups, Item, [Text|Rest], Rest) :-
    (   Item = group(Key)
    ->  memberchk(Key-Given, Groups),
        (   Given == unread("") -> Text = "" ; read_value(Given, Value), format(string(Text), "~w", [Value]) )
    ;   Text = Item
    ).

% A template has characters, and group(Key).
template([], []).
template([First|Characters], [Item|Items]) :-
    (   memberchk(First, ['$', \]), reference(First, Found, Characters, Rest)
    ->  Item = Found
    ;   Item = First, Rest = Characters
    ),
    template(Rest, Items).

reference(Mark, Mark) --> [Mark].
reference(_, group(Key)) --> ['{'], key(Key), ['}'].
reference(_, group(Key)) --> key(Key).

key(Key) --> run(digit, [Digit|Digits]), !, { number_chars(Key, [Digit|Digits]) }.
key(Key) --> run(csym, [Letter|Letters]), { atom_chars(Key, [Letter|Letters]) }.

run(Type, Run) --> ( [Next], { char_type(Next, Type) } -> { Run = [Next|More] }, run(Type, More) ; { Run = [] } ).

% The options of the flags come first, and so count before the others.
flagged(Regex, Use, Options, Pattern, All) :-
    (   nonvar(Regex), Regex = Pattern/Flags
    ->  must_be(atom, Flags),
        must_be(list, Options),
        atom_chars(Flags, Letters),
        maplist(flag_option(Use), Letters, Own),
        append(Own, Options, All)
    ;   Pattern = Regex, All = Options
    ).

flag_option(Use, Letter, Option) :- ( meaning(Letter, Use, Option) -> true ; existence_error(re_flag, Letter) ).

meaning(i, _, caseless(true)).
meaning(m, _, multiline(true)).
meaning(x, _, extended(true)).
meaning(s, matching, dotall(true)).
meaning(s, _, result(string)).
meaning(a, _, capture_type(atom)).
meaning(r, _, capture_type(range)).
meaning(t, _, capture_type(term)).
meaning(n, splitting, result(name)).
meaning(g, replacing, global).

%! re_config(?Setting)
%  Setting is a fact about the matcher, such as unicode(true) or matchlimit(N), under PCRE's name for it.
re_config(Setting) :- var(Setting), !, setting(Setting).
re_config(Setting) :- ( older_name(Setting, Newer) -> setting(Newer) ; setting(Setting) ), !.

older_name(utf8(Value), unicode(Value)).
older_name(unicode_properties(Value), unicode(Value)).
older_name(link_size(Value), linksize(Value)).
older_name(match_limit(Value), matchlimit(Value)).
older_name(parens_limit(Value), parenslimit(Value)).

setting(bsr2(unicode)).
setting(compiled_widths(1)).
setting(depthlimit(1000000)).
setting(heaplimit(20000000)).
setting(jit(false)).
setting(linksize(4)).
setting(matchlimit(10000000)).
setting(never_backslash_c(true)).
setting(newline2(lf)).
setting(parenslimit(60)).
setting(stackrecurse(false)).
setting(unicode(true)).
setting(unicode_version('16.0.0')).
setting(version('10.42 (fancy-regex)')).
