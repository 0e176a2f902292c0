/*  The words of the system's messages. A program adds its own with prolog:message//1, and
    sentences for its own errors with prolog:error_message//1.
*/

:- module('$message_texts', ['$shown_depth'/2, translate_message//1]).

%! translate_message(+Message)//
%  The parts of the lines of Message.
translate_message(Message) --> { var(Message) }, !, ['Unknown message: ~q'-[Message]].
translate_message(Message) --> prolog:message(Message), !.
translate_message(Message) --> message(Message), !.
translate_message(Message) --> ['Unknown message: '], term(Message).

%  A term, cut short if it is very deep or long.
term(Term) -->
    { copy_term(Term, Copy, _),
      numbervars(Copy, 0, _, [singletons(true)]),
      '$shown_depth'(Copy, Depth)
    },
    ['~W'-[Copy, [quoted(true), numbervars(true), portray(true), max_depth(Depth),
                  spacing(next_argument)]]].

%! '$shown_depth'(@Term, -Depth)
%  Term is worth showing to this Depth. The text of one that shares its parts, or is cyclic, may
%  double with every level.
'$shown_depth'(Term, Depth) :-
    (   member(Depth, [30, 10, 5]),
        catch(write_length(Term, _, [max_depth(Depth), max_length(20000)]), error(_, _), true)
    ->  true
    ;   Depth = 3
    ).

quoted(Term) --> ['`'], term(Term), ['`'].

unqualified(Term) -->
    (   { subsumes_term(user:_, Term) }
    ->  { Term = _:Plain },
        term(Plain)
    ;   term(Term)
    ).

message(format(Format, Arguments)) --> [Format-Arguments].
message(error(Formal, Context)) --> { nonvar(Formal) }, error(Formal, Context).
message(unhandled_exception(Ball)) --> exception(Ball).
message(aborted) --> ['Execution aborted'].
message(interrupted) --> ['Interrupted'].
message(assertion_failed(Reason, Goal)) -->
    ['Assertion failed: ~W'-[Goal, [quoted(true), max_depth(30)]]],
    ( { Reason == fail } -> [] ; [nl, '  It raised '], term(Reason) ).
message(thread_ended(Thread, false)) --> ['Thread ~p ended: its goal failed'-[Thread]].
message(thread_ended(Thread, exception(Ball))) --> ['Thread ~p ended: '-[Thread]], exception(Ball).
message(no_help(Module:Name/Arity)) -->
    ( { var(Arity) } -> ['There is no predicate ~q.'-[Name]] ; ['There is no ~q.'-[Name/Arity]] ),
    suggestions(Module:Name/Arity),
    [nl, '  apropos(~q) searches the documentation.'-[Name]].
message(goal_failed(Goal)) --> goal(Goal), [': goal failed'].
message(goal_raised(Goal, Ball)) --> goal(Goal), [': '], exception(Ball).
message(directive_failed(Goal)) --> ['Goal (directive) failed: '], unqualified(Goal).
message(initialization_error(_, Ball, File:Line)) -->
    ['~w:~d: Initialization goal raised an exception:'-[File, Line], nl], exception(Ball).
message(initialization_failure(Goal, File:Line)) -->
    ['~w:~d: Initialization goal failed: '-[File, Line]], unqualified(Goal).
message(halt_cancelled(Reason)) --> ['Halt cancelled: '], term(Reason).
message(singletons(_, Names)) -->
    [ 'Singleton variables: ~w'-[Names], nl,
      'Each occurs only once in its clause. If that is meant, start its name with `_`.'
    ].
message(discontiguous(Indicator)) -->
    ['The clauses of ~q are not together in the file.'-[Indicator]],
    (   { strip_module(user:Indicator, Module, Name/Arity),
          functor(Head, Name, Arity),
          predicate_property(Module:Head, line_count(Line))
        }
    ->  [' The first is on line ~d.'-[Line]]
    ;   []
    ),
    [nl, 'If that is meant, declare :- discontiguous ~q.'-[Indicator]].
message(redefine_procedure(Indicator, File, Line)) -->
    ['Redefining ~q, which was defined at ~w:~d'-[Indicator, File, Line]].
message(ignored_weak_import(Module, Indicator)) -->
    ['The definition in ~q hides the import of ~q'-[Module, Indicator]].
message(import_conflict(Indicator, Into, From)) -->
    ['No permission to import ~q into ~q: it is already imported from ~q'-[Indicator, Into, From]].
message(undefined_export(Module, Indicator)) -->
    ['Module ~q exports ~q, which is not defined'-[Module, Indicator]].
message(unread_clauses(Count)) -->
    ['~D of the terms in this file could not be read: they seem to use a missing library\'s operators'-[Count]].
message(source_encoding(File, Sentence)) --> ['~w: ~w'-[File, Sentence]].
message(conditional(unterminated)) --> ['The file ends inside :- if (is an :- endif missing?)'].
message(conditional(unopened(Directive))) --> [':- ~w has no :- if before it'-[Directive]].
message(banner) -->
    { current_prolog_flag(version_data, binwam(Major, Minor, Patch, _)) },
    ['binwam ~d.~d.~d. End a query with a full stop. Try help. or leave with halt.'-[Major, Minor, Patch]].

goal(Text) --> { atom(Text) }, !, ['~w'-[Text]].
goal(Goal) --> unqualified(Goal).

exception(Ball) --> { nonvar(Ball) }, prolog:message(Ball), !.
exception(Ball) --> { subsumes_term(error(_, _), Ball) }, message(Ball), !.
exception(time_limit_exceeded) --> !, ['Time limit exceeded'].
exception('$unwind'(Reason)) --> !, ['Execution ended: '], term(Reason).
exception(Ball) --> ['Unhandled exception: '], term(Ball).

error(syntax_error(_), Context) -->
    { subsumes_term(source(_, _, _, _), Context) },
    !,
    { Context = source(File, Line, Column, Diagnosis) },
    ['~w:~d:~d: '-[File, Line, Column]],
    diagnosis(Diagnosis).
error(syntax_error(What), Context) -->
    { subsumes_term(string(_, _), Context),
      Context = string(Text, Offset),
      callable(What),
      functor(What, Name, _),
      '$diagnose'(Text, Name, Offset, Diagnosis)
    },
    !,
    diagnosis(Diagnosis).
error(Formal, _) -->
    { Formal = existence_error(procedure, _) ; Formal == resource_error(stack) },
    \+ prolog:error_message(Formal),
    !,
    formal(Formal).
error(Formal, Context) -->
    place(Context),
    (   prolog:error_message(Formal)
    ->  []
    ;   formal(Formal)
    ->  []
    ;   ['Unknown error term: '], term(Formal)
    ),
    comment(Context).

diagnosis(diagnosis(Sentence, Before, After, Cause)) -->
    ['Syntax error: ~w'-[Sentence]],
    excerpt(Before, After),
    ( { Cause == "" } -> [] ; [nl, 'Likely cause: ~s.'-[Cause]] ).

excerpt(Before, After) -->
    { string_chars(Before, Characters), foldl(add_width, Characters, 0, Width) },
    [nl, '    ~w~w'-[Before, After], nl, '    ~*c^'-[Width, 0'\s]].

%  A terminal gives no column to a combining mark, and two to an ideograph or an emoji.
add_width(Character, Width0, Width) :-
    char_code(Character, Code),
    (   between(0x300, 0x36F, Code)
    ->  Width = Width0
    ;   member(Low-High, [0x2E80-0xD7A3, 0xFF01-0xFF60, 0x1F300-0x1FAFF, 0x20000-0x3FFFF]),
        between(Low, High, Code)
    ->  Width is Width0 + 2
    ;   Width is Width0 + 1
    ).

place(Context) --> { var(Context) }, !.
place(Context) --> hook(message_location, Context), !.
place(context(Culprit, _)) -->
    { nonvar(Culprit), \+ is_internal(Culprit) },
    !,
    (   { Culprit = Module:Indicator, ( Module == system ; Module == user ) }
    ->  term(Indicator)
    ;   term(Culprit)
    ),
    [': '].
place(file(File, Line, Column, _)) --> !, ['~w:~w:~w: '-[File, Line, Column]].
place(stream(Stream, Line, Column, _)) -->
    !,
    { catch(( stream_property(Stream, file_name(Name)) ; stream_property(Stream, alias(Name)) ),
            _, fail)
    ->  true
    ;   Name = Stream
    },
    ['~w:~w:~w: '-[Name, Line, Column]].
place(_) --> [].

is_internal(system:Name/_) :- atom(Name), sub_atom(Name, 0, _, _, $).

hook(Name, Context) --> { current_predicate(prolog:Name/3) }, call(prolog:Name, Context).

comment(Context) --> { var(Context) }, !.
comment(Context) --> hook(message_context, Context), !.
comment(context(_, Comment)) --> { nonvar(Comment), Comment \== '' }, !, [' (~w)'-[Comment]].
comment(string(Text, Offset)) -->
    { sub_string(Text, 0, Offset, _, Before), sub_string(Text, Offset, _, 0, After) },
    !,
    [nl, '~s <here> ~s'-[Before, After]].
comment(file(File, _, _, Offset)) -->
    { catch(line_around(File, Offset, Before, After), error(_, _), fail) },
    !,
    excerpt(Before, After).
comment(_) --> [].

%  The line of a regular file that holds the character at Offset, clipped on both sides.
line_around(File, Offset, Before, After) :-
    exists_file(File),
    Skipped is max(0, Offset - 60),
    Reach is Offset - Skipped,
    setup_call_cleanup(open(File, read, Stream),
                       ( forall(between(1, Skipped, _), get_code(Stream, _)),
                         read_string(Stream, Reach, Earlier),
                         read_string(Stream, 60, Later)
                       ),
                       close(Stream)),
    split_string(Earlier, "\n", "", Lines),
    last(Lines, Start),
    split_string(Later, "\n", "", [End|_]),
    maplist(without_tabs, [Start, End], [Before, After]).

without_tabs(Text, Plain) :-
    split_string(Text, "\t", "", Parts),
    atomic_list_concat(Parts, ' ', Plain).

formal(instantiation_error) --> ['Arguments are not sufficiently instantiated'].
formal(uninstantiation_error(Culprit)) --> ['Expected an unbound variable, found '], quoted(Culprit).
formal(type_error(evaluable, Name/_)) --> { Name == 'dict\xFDD0\' }, ['Arithmetic: a dict is not a number'].
formal(type_error(evaluable, Name/_)) -->
    { Name == '.\xFDD0\' },
    ['Arithmetic: Dict.Key is evaluated only in source text, or after expand_goal/2'].
formal(duplicate_key(Key)) --> ['A dict cannot have the key '], quoted(Key), [' twice'].
formal(type_error(evaluable, Indicator)) --> ['Arithmetic: '], quoted(Indicator), [' is not a function'].
formal(type_error(Type, Culprit)) -->
    ['Type error: expected '], words(Type), [', found '], quoted(Culprit), kind(Culprit).
formal(domain_error(Domain, Culprit)) -->
    ['Domain error: expected '], words(Domain), [', found '], quoted(Culprit).
formal(existence_error(procedure, Indicator)) -->
    ['Unknown procedure: '], unqualified(Indicator), suggestions(Indicator).
formal(existence_error(matching_rule, Goal)) --> ['No rule matches '], unqualified(Goal).
formal(existence_error(source_sink, Name)) --> ['File '], quoted(Name), [' does not exist'].
formal(existence_error(Kind, Culprit)) --> ['There is no '], words(Kind), [' '], quoted(Culprit).
formal(existence_error(Kind, Culprit, Place)) -->
    formal(existence_error(Kind, Culprit)), [' in '], term(Place).
formal(permission_error(Action, Kind, Culprit)) -->
    ['No permission to '], words(Action), [' '], words(Kind), [' '], quoted(Culprit).
formal(representation_error(acyclic_term)) --> ['Cannot represent a cyclic term here'].
formal(representation_error(Limit)) --> ['Cannot represent this: it is beyond the limit '], quoted(Limit).
formal(evaluation_error(zero_divisor)) --> ['Arithmetic: division by zero'].
formal(evaluation_error(undefined)) --> ['Arithmetic: the result is undefined'].
formal(evaluation_error(What)) --> ['Arithmetic: '], words(What).
formal(resource_error(stack)) --> ['Stack overflow: an engine has reached its memory limit'].
formal(resource_error(time)) -->
    ['A long operation was interrupted, and cannot be taken up again'].
formal(resource_error(What)) --> ['Not enough resources: '], words(What).
formal(syntax_error(What)) --> ['Syntax error: '], words(What).
formal(host_error(Message)) --> ['~w'-[Message]].
formal(host_panic(Message)) --> ['Rust code panicked: ~w'-[Message]].
formal(system_error) --> ['System error'].
formal(system_error(What)) --> ['System error: '], words(What).
formal(io_error(Action, Stream)) --> ['I/O error in ~w on stream '-[Action]], term(Stream).
formal(timeout_error(Action, Stream)) --> ['Timeout in ~w on stream '-[Action]], term(Stream).
formal(format(Sentence)) --> ['Format error: ~w'-[Sentence]].
formal(format(Format, Arguments)) --> [Format-Arguments].
formal(format_argument_type(Directive, Culprit)) -->
    ['Format error: ~~~w cannot take '-[Directive]], quoted(Culprit).
formal(occurs_check(Variable, Term)) --> ['Occurs check: cannot unify '], term(Variable = Term).
formal(thread_error(Thread, Status)) --> message(thread_ended(Thread, Status)).
formal(determinism_error(Goal, det, Found, _)) -->
    ['Expected exactly one solution of '], unqualified(Goal),
    ( { Found == fail } -> [', but it failed'] ; [', but it left a choice point'] ).
formal(assertion_error(_, Goal)) --> formal(assertion_failed(Goal)).
formal(assertion_failed(Goal)) --> ['Assertion failed: '], unqualified(Goal).

%  An atom with spaces for its underscores.
words(Name) -->
    (   { atom(Name) }
    ->  { atomic_list_concat(Words, '_', Name), atomic_list_concat(Words, ' ', Text) },
        ['~w'-[Text]]
    ;   term(Name)
    ).

kind(Term) --> { kind_of(Term, Kind) }, !, [' (~w)'-[Kind]].
kind(_) --> [].

kind_of(Term, 'a variable') :- var(Term).
kind_of(Term, 'a list') :- is_list(Term).
kind_of(Term, 'an atom') :- atom(Term).
kind_of(Term, 'an integer') :- integer(Term).
kind_of(Term, 'a float') :- float(Term).
kind_of(Term, 'a string') :- string(Term).
kind_of(Term, 'a compound term') :- compound(Term).

%  What may have been meant by a predicate that does not exist.
suggestions(Indicator) -->
    { strip_module(user:Indicator, Module, Plain),
      subsumes_term(_/_, Plain),
      Plain = Name/Arity,
      atom(Name)
    },
    !,
    { '$near_predicates'(Module, Name, Near),
      findall(Name/Other, ( member(near(_, _, Name/Other), Near), Other \== Arity ), Arities),
      findall(Home:Name/Arity, out_of_reach(Module, Home:Name/Arity), Elsewhere),
      misspelt(Name/Arity, Near, Names)
    },
    listed('  Defined with another arity: ', Arities, ''),
    listed('  Defined in another module: ', Elsewhere, ''),
    listed('  Did you mean ', Names, ?).
suggestions(_) --> [].

out_of_reach(Module, Home:Name/Arity) :-
    current_predicate(Home:Name/Arity),
    Home \== Module,
    module_property(Home, class(user)),
    functor(Head, Name, Arity),
    \+ predicate_property(Home:Head, imported_from(_)).

%  The nearest names: those with the right arity if there are any, and the program's own first.
misspelt(Name/Arity, Near, Names) :-
    findall(near(Slips, Class, Other/Count),
            ( member(near(Slips, Class, Other/Count), Near), Other \== Name ),
            Others),
    include(subsumes_term(near(_, _, _/Arity)), Others, Fitting),
    (   Fitting \== []
    ->  Chosen = Fitting
    ;   memberchk(near(_, _, Name/_), Near)
    ->  Chosen = []
    ;   Chosen = Others
    ),
    msort(Chosen, Ranked),
    findall(Indicator, limit(4, member(near(_, _, Indicator), Ranked)), Names).

listed(_, [], _) --> !.
listed(Start, [First|Others], End) --> [nl, Start, '~q'-[First]], further(Others), [End].

further([]) --> [].
further([Item|Items]) --> [', ~q'-[Item]], further(Items).
