% Threads with a space of their own: code, symbols, flags, streams and collections apart from the rest.

:- module('$spaces', [new_logic_thread/5, '$space_thread'/4]).

:- meta_predicate new_logic_thread(+, ?, 0, +, +).

%!  new_logic_thread(+Hub, ?Pattern, :Goal, +Clone, +Source)
%   As new_logic_thread/3. If Source is a file, the thread loads it into a fresh space and runs Goal
%   there. If Source is `no` and Clone is 1, its space has a copy of the present program.

new_logic_thread(Hub, Pattern, Qualified, Clone, Source) :-
    must_be(between(0, 1), Clone),
    must_be(nonvar, Source),
    strip_module(Qualified, _, Goal),
    must_be(callable, Goal),
    (   Source \== no
    ->  (   '$source_path'(Source, Path)
        ->  start(Hub, Pattern, user:Goal, [consult(user:Path)], false)
        ;   existence_error(source_sink, Source)
        )
    ;   Clone =:= 1
    ->  findall(Step, cloning_step(Step), Steps),
        start(Hub, Pattern, Qualified, Steps, true)
    ;   new_logic_thread(Hub, Pattern, Qualified)
    ).

% Each space buffers its own output, so it is flushed whenever another may go on.
start(Hub, Pattern, Goal, Steps, CopiesProgram) :-
    flush_output(user_output),
    '$new_space'(Hub, '$space_thread'(Hub, Pattern, Goal, Steps), CopiesProgram).

cloning_step('$load_library'(Name, _)) :-
    '$module_names'(Modules),
    member(Module, Modules),
    \+ module_property(Module, class(user)),
    module_property(Module, file(File)),
    once(( atom_concat('library/', Name, File) ; atom_concat('system/', Name, File) )).
cloning_step('$declare_module'(Module, Interface, File)) :-
    program_module(Module),
    module_property(Module, file(File)),
    module_property(Module, exports(Exports)),
    (   module_property(Module, exported_operators(Operators))
    ->  append(Exports, Operators, Interface)
    ;   Interface = Exports
    ).
cloning_step('$set_parent'(Module, Parents)) :-
    program_module(Module),
    findall(Parent, import_module(Module, Parent), Parents).
cloning_step(operators(Module, Operators)) :-
    program_module(Module),
    findall(op(Priority, Type, Name), current_op(Priority, Type, Module:Name), Operators).
cloning_step(flag_value(Flag, Value)) :-
    current_prolog_flag(Flag, Value).
cloning_step('$install_program').
cloning_step('$table'(Modes, Shared)) :-
    '$table_declaration'(Modes, Shared).

program_module(Module) :-
    current_module(Module),
    (   module_property(Module, class(user))
    ->  true
    ;   module_property(Module, file(File)),
        is_absolute_file_name(File)
    ).

operators(Module, Operators) :-
    forall(( member(op(Priority, Type, Name), Operators),
             \+ current_op(Priority, Type, Module:Name)
           ),
           op(Priority, Type, Module:Name)).

flag_value(Flag, Value) :-
    (   current_prolog_flag(Flag, Value)
    ->  true
    ;   set_prolog_flag(Flag, Value)
    ).

%!  '$space_thread'(+Hub, ?Pattern, +Goal, +Steps)
%   Sets a new space up by calling Steps, and goes on as a logic thread.

'$space_thread'(Hub, Pattern, Goal, Steps) :-
    new_engine(Pattern, call_cleanup(solve(Steps, Goal), flush_output(user_output)), Engine),
    '$logic_thread'(Hub, Engine).

solve(Steps, Goal) :-
    forall(member(Step, Steps), Step),
    call(Goal),
    flush_output(user_output).
