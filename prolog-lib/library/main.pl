% Scripts with command-line arguments.
%
%   :- initialization(main, main).
%   main(Argv) :- argv_options(Argv, Files, Options), ...
%
% A script may describe its options with opt_type(Flag, Name, Type), opt_help(Name, Text) and
% opt_meta(Name, Placeholder). It then gets checked values, and `--help`.

:- module(prolog_main, [main/0, argv_options/3, argv_options/4, argv_usage/1,
                        cli_parse_debug_options/2, cli_enable_development_system/0]).

:- meta_predicate argv_options(:, -, -), argv_options(:, -, -, +), argv_usage(:).
:- dynamic wants_toplevel/0.

%! main
%  Calls the program's main/1 with the list of the command-line arguments.
main :-
    current_prolog_flag(argv, Arguments),
    (   \+ current_predicate(user:main/1),
        current_predicate(Module:main/1)
    ->  true
    ;   Module = user
    ),
    Module:main(Arguments),
    ( retract(wants_toplevel) -> prolog ; true ).

%! cli_enable_development_system
%  Has main/0 enter the toplevel once main/1 has succeeded.
cli_enable_development_system :-
    ( wants_toplevel -> true ; assertz(wants_toplevel) ).

%! cli_parse_debug_options(+Given, -Others)
%  Obeys the options debug(Topic), spy(Predicate) and interactive(true), whose values are as they
%  were typed, and leaves the Others.
cli_parse_debug_options(Given, Others) :-
    exclude(obeyed, Given, Others).

obeyed(debug(Text)) :- term_to_atom(Topic, Text), debug(Topic).
obeyed(spy(Text)) :- term_to_atom(Predicate, Text), spy(user:Predicate).
obeyed(interactive(true)) :- cli_enable_development_system.

%! argv_options(:Argv, -Positional, -Options)
%! argv_options(:Argv, -Positional, -Options, +Settings)
%  Takes Argv apart: `--name=value` gives name(value), `--name` gives `true`, `--no-name` gives
%  `false`, and `--` ends the options. Options of one letter need opt_type/3.
%  A bad option is printed and the process halts with 1. Given Settings, it raises an opt_error,
%  or with on_error(error) a standard error, unless they have on_error(halt(Status)). With
%  options_after_arguments(false), the first positional argument ends the options.
argv_options(Argv, Positional, Options) :-
    argv_options(Argv, Positional, Options, [on_error(halt(1))]).

argv_options(Qualified, Positional, Options, Settings) :-
    strip_module(Qualified, Module, Argv),
    must_be(list, Argv),
    (   current_predicate(Module:opt_type/3)
    ->  Types = Module
    ;   Types = []
    ),
    option(on_error(OnError), Settings, raise),
    option(options_after_arguments(GoesOn), Settings, true),
    catch(arguments(Argv, Types, GoesOn, Found, Given), error(Formal, Context),
          refuse(OnError, error(Formal, Context))),
    Positional = Found,
    Options = Given.

refuse(halt(Status), Error) :- !,
    print_message(error, Error),
    halt(Status).
refuse(error, error(opt_error(Fault), Context)) :- !,
    standard_error(Fault, Formal),
    throw(error(Formal, Context)).
refuse(_, Error) :-
    throw(Error).

standard_error(unknown_option(_:Flag), existence_error(command_line_option, Flag)).
standard_error(missing_value(Flag, _), existence_error(value_of_option, Flag)).
standard_error(value_type(_, Type, Text), type_error(Type, Text)).

:- multifile prolog:error_message//1.

prolog:error_message(opt_error(Fault)) -->
    { standard_error(Fault, Formal) },
    translate_message(error(Formal, _)).

arguments([], _, _, [], []).
arguments([Argument|Argv], Types, GoesOn, Positional, Options) :-
    (   Argument == '--'
    ->  Positional = Argv,
        Options = []
    ;   atom_concat('--', Long, Argument)
    ->  long(Long, Types, Option, Argv, Rest),
        Options = [Option|More],
        arguments(Rest, Types, GoesOn, Positional, More)
    ;   Types \== [],
        atom_chars(Argument, [-, Letter|Letters]),
        \+ char_type(Letter, digit)
    ->  short([Letter|Letters], Types, Options, More, Argv, Rest),
        arguments(Rest, Types, GoesOn, Positional, More)
    ;   GoesOn == false
    ->  Positional = [Argument|Argv],
        Options = []
    ;   Positional = [Argument|Others],
        arguments(Argv, Types, GoesOn, Others, Options)
    ).

long(Long, Types, Option) -->
    (   { sub_atom(Long, Before, 1, After, =) }
    ->  { sub_atom(Long, 0, Before, _, Written),
          sub_atom(Long, _, After, 0, Text),
          declared(Types, Written, Name, Type),
          valued(Written, Name, Type, Text, Option)
        }
    ;   { negated(Long, Types, Written), declared(Types, Written, Name, Type), switch(Type, On) }
    ->  { opposite(On, Off), Option =.. [Name, Off] }
    ;   { declared(Types, Long, Name, Type) },
        flag_or_value(Long, Name, Type, Option)
    ).

negated(Long, _, Written) :- atom_concat('no-', Written, Long), !.
negated(Long, Types, Written) :-
    Types \== [],
    atom_concat(no, Written, Long),
    \+ Types:opt_type(Long, _, _),
    Types:opt_type(Written, _, _).

short([], _, Options, Options) --> [].
short([Letter|Letters], Types, [Option|Options], Tail) -->
    { declared(Types, Letter, Name, Type) },
    (   { Letters \== [], \+ switch(Type, _) }
    ->  { atom_chars(Text, Letters), valued(Letter, Name, Type, Text, Option), Options = Tail }
    ;   flag_or_value(Letter, Name, Type, Option),
        short(Letters, Types, Options, Tail)
    ).

flag_or_value(Written, Name, Type, Option) -->
    (   { switch(Type, On) }
    ->  { Option =.. [Name, On] }
    ;   [Text]
    ->  { valued(Written, Name, Type, Text, Option) }
    ;   { throw(error(opt_error(missing_value(Written, Type)), _)) }
    ).

switch(undeclared, true).
switch(boolean, true).
switch(boolean(On), On).

opposite(true, false).
opposite(false, true).

declared(Types, Written, Name, Type) :-
    atomic_list_concat(Words, -, Written),
    atomic_list_concat(Words, '_', Flag),
    (   Types == []
    ->  Name = Flag,
        Type = undeclared
    ;   Types:opt_type(Flag, Name, Type)
    ->  true
    ;   memberchk(Flag, [h, ?, help])
    ->  argv_usage(Types:debug),
        halt(0)
    ;   throw(error(opt_error(unknown_option(Types:Written)), _))
    ).

valued(Written, Name, Type, Text, Option) :-
    (   value(Type, Text, Value)
    ->  Option =.. [Name, Value]
    ;   throw(error(opt_error(value_type(Written, Type, Text)), context(_, Name)))
    ).

value(undeclared, Text, Value) :- ( text_number(Text, Value) -> true ; Value = Text ).
value('|'(Either, Or), Text, Value) :- ( value(Either, Text, Value) ; value(Or, Text, Value) ).
value((Either ; Or), Text, Value) :- ( value(Either, Text, Value) ; value(Or, Text, Value) ).
value(boolean, Text, Value) :- downcase_atom(Text, Word), truth(Word, Value).
value(boolean(_), Text, Value) :- value(boolean, Text, Value).
value(number, Text, Value) :- text_number(Text, Value).
value(integer, Text, Value) :- text_number(Text, Value), integer(Value).
value(nonneg, Text, Value) :- value(integer, Text, Value), Value >= 0.
value(natural, Text, Value) :- value(integer, Text, Value), Value >= 1.
value(float, Text, Value) :- text_number(Text, Number), Value is float(Number).
value(between(Low, High), Text, Value) :-
    (   integer(Low), integer(High)
    ->  value(integer, Text, Value)
    ;   value(float, Text, Value)
    ),
    Low =< Value,
    Value =< High.
value(atom, Text, Text).
value(oneof(Atoms), Text, Text) :- memberchk(Text, Atoms).
value(string, Text, Value) :- atom_string(Text, Value).
value(file, Text, Text).
value(file(Access), Text, Text) :- ( Text == (-) -> true ; access_file(Text, Access) ).
value(directory, Text, Text).
value(directory(Access), Text, Text) :- exists_directory(Text), access_file(Text, Access).
value(term, Text, Value) :- term_to_atom(Value, Text).
value(term(Options), Text, Value) :-
    copy_term(Options, Own),
    term_string(Term, Text, Own),
    ( memberchk(variable_names(Names), Own) -> Value = Term-Names ; Value = Term ).

% Unlike atom_number/2, it does not take `30d` for a decimal.
text_number(Text, Number) :- atom_codes(Text, Codes), name(Number, Codes), number(Number).

truth(Word, true) :- memberchk(Word, [true, yes, on, '1']).
truth(Word, false) :- memberchk(Word, [false, no, off, '0']).

%! argv_usage(:Level)
%  Describes the options that opt_type/3 declares, on user_error.
argv_usage(Qualified) :-
    strip_module(Qualified, Module, _),
    described(Module, opt_help, help(usage), ' [options]', Usage),
    program_name(Module, Program),
    format(user_error, 'Usage: ~w~w~n~nOptions:~n', [Program, Usage]),
    findall(Name, ( current_predicate(Module:opt_type/3), Module:opt_type(_, Name, _) ), All),
    list_to_set(All, Names),
    forall(member(Name, Names),
           (   findall(Spelling, spelling(Module, Name, Spelling), Spellings),
               atomic_list_concat(Spellings, ', ', Flags),
               described(Module, opt_help, Name, '', Help),
               format(user_error, '~w ~28|~w~n', [Flags, Help])
           )).

program_name(Module, Name) :-
    (   member(Head, [main(_), opt_type(_, _, _)]),
        predicate_property(Module:Head, file(File))
    ->  file_base_name(File, Name)
    ;   Name = binwam
    ).

described(Module, Table, Key, Default, Text) :-
    (   current_predicate(Module:Table/2),
        call(Module:Table, Key, Given)
    ->  Text = Given
    ;   Text = Default
    ).

spelling(Module, Name, Spelling) :-
    Module:opt_type(Flag, Name, Type),
    atomic_list_concat(Words, '_', Flag),
    atomic_list_concat(Words, -, Written),
    (   atom_length(Flag, 1)
    ->  Dashes = (-), Link = ' '
    ;   Dashes = '--', Link = (=)
    ),
    (   switch(Type, _)
    ->  atom_concat(Dashes, Written, Spelling)
    ;   described(Module, opt_meta, Name, 'VALUE', Placeholder),
        atomic_list_concat([Dashes, Written, Link, Placeholder], Spelling)
    ).
