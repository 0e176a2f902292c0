% Output that runs Prolog: redirection, portray hooks, and the goals of format/2.

:- module('$output', [with_output_to/2, '$write_portrayed'/4, '$format_calling'/6]).

:- meta_predicate with_output_to(?, 0).

%! with_output_to(+Output, :Goal)
%  Runs Goal once with its output sent to a stream, or to a sink: atom(A), string(S), codes(Cs),
%  codes(Cs, Tail), chars(Cs) or chars(Cs, Tail).
with_output_to(Output, Goal) :-
    (   compound(Output)
    ->  setup_call_cleanup(
            '$open_sink'(Output, Stream),
            ( redirected(Stream, Goal), '$fill_sink'(Stream, Output) ),
            close(Stream, [force(true)]))
    ;   redirected(Output, Goal)
    ).

redirected(Stream, Goal) :-
    current_output(Old),
    setup_call_cleanup(set_output(Stream), once(Goal), set_output(Old)).

%! '$format_calling'(+Module, +Earlier, +Goals, +Output, +Template, +Arguments)
%  Runs further goals of a format/3's directives, and has it go on with their output after Earlier's.
'$format_calling'(Module, Earlier, Goals, Output, Template, Arguments) :-
    outputs(Goals, Module, Later),
    elements(Earlier, Written, Later),
    '$format'(Output, Template, Module:Arguments, Written).

outputs([], _, []).
outputs([Goal|Goals], Module, [Text|Texts]) :-
    (   Goal = binding(Column, Own)
    ->  with_output_to(string(Text), from_column(Column, Own))
    ;   Goal = placed(Column, Own)
    ->  output_of(from_column(Column, Module:Own), Text)
    ;   output_of(Module:Goal, Text)
    ),
    outputs(Goals, Module, Texts).

from_column(Column, Goal) :-
    set_stream(current_output, line_position(Column)),
    call(Goal).

% Keeps none of the goal's bindings.
output_of(Goal, Text) :-
    findall(Written, with_output_to(string(Written), Goal), [Text]).

%! '$write_portrayed'(+Stream, @Term, +Options, +Hooks)
%  Offers Term to the hooks, and then the subterms of what they decline, and writes it.
'$write_portrayed'(Stream, Term, Options, Hooks) :-
    (   acyclic_term(Term)
    ->  portrayed([Term], Hooks, Portrayed)
    ;   portrayal(Term, Hooks, Text)
    ->  Portrayed = [Term-Text]
    ;   Portrayed = []
    ),
    '$write_term'(Stream, Term, Options, Portrayed).

portrayed([], _, []).
portrayed([Term|Terms], Hooks, Portrayed) :-
    (   portrayal(Term, Hooks, Text)
    ->  Portrayed = [Term-Text|More],
        Next = Terms
    ;   Portrayed = More,
        parts(Term, Next, Terms)
    ),
    portrayed(Next, Hooks, More).

% The parts of a list are its elements, not its tails.
parts(Term, Parts, Rest) :-
    (   \+ compound(Term)
    ->  Parts = Rest
    ;   Term = [_|_]
    ->  elements(Term, Parts, Rest)
    ;   compound_name_arguments(Term, _, Arguments),
        elements(Arguments, Parts, Rest)
    ).

elements(List, Elements, Rest) :-
    (   List == []
    ->  Elements = Rest
    ;   nonvar(List),
        List = [Head|Tail]
    ->  Elements = [Head|More],
        elements(Tail, More, Rest)
    ;   Elements = [List|Rest]
    ).

portrayal(Term, hooks(Which, Goal, Attributes, Options), Text) :-
    (   var(Term)
    ->  Attributes == true,
        get_attrs(Term, Values),
        output_of(portray_attributes(Values, Term), Text)
    ;   offered(Which, Term),
        (   Goal == []
        ->  output_of(user:portray(Term), Text)
        ;   output_of(call(Goal, Term, Options), Text)
        )
    ).

offered(all, _).
offered(handles, Term) :-
    atomic(Term),
    \+ atom(Term),
    \+ number(Term),
    \+ string(Term).

portray_attributes([], _).
portray_attributes(att(Module, Value, More), Variable) :-
    (   current_predicate(Module:attr_portray_hook/2),
        Module:attr_portray_hook(Value, Variable)
    ->  true
    ;   format('~q = ...', [Module])
    ),
    (   More == []
    ->  true
    ;   write(', ')
    ),
    portray_attributes(More, Variable).
