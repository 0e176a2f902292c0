/*  What library(sandbox) knows of the predicates that come with binwam. Any that is not named here,
    by itself or through its library, is refused.
*/

:- module(sandbox_harmless, [meta_calls/2, system_calls/4, touches_module/1]).
:- set_module(autoload(false)).

%! system_calls(+Goal, +Home, +Module, -Called)
%  Goal, which Home defines and Module calls, is safe if the goals in Called are.
system_calls(Goal, Home, Module, Called) :-
    (   touches_module(Goal) -> own_module(Goal), Called = []
    ;   \+ \+ clause_for(Goal) -> once(conditional(Goal, Module, Called))
    ;   functor(Goal, Name, Arity),
        (   harmless_library(Home) -> predicate_property(Home:Goal, exported)
        ;   harmless_names(Names), memberchk(Name, Names) -> true
        ;   memberchk(Name/Arity, [nl/0, tab/1, write/1, writeln/1, writeq/1, print/1, write_canonical/1])
        ),
        \+ ( predicate_property(Module:Goal, meta_predicate(Head)), arg(_, Head, :) ),
        meta_calls(Module:Goal, Called)
    ).

%! meta_calls(+Goal, -Called)
%  Called has the goals that the meta-predicate declaration of Module:Goal speaks of.
meta_calls(Module:Goal, Called) :-
    (   Goal = '|'(Either, Or) -> Called = [Either, Or]
    ;   predicate_property(Module:Goal, meta_predicate(Head))
    ->  Head =.. [_|Modes],
        Goal =.. [_|Arguments],
        foldl(argument_calls, Modes, Arguments, Called, [])
    ;   Called = []
    ).

argument_calls(Mode, Argument) -->
    (   { \+ integer(Mode), Mode \== ^, Mode \== // } -> []
    ;   { strip_module(Argument, _, Plain), ( var(Plain) ; Plain = _:_ ) } -> [Argument]
    ;   { Mode == ^ } -> { without_carets(Argument, Goal) }, [Goal]
    ;   { Mode == // } -> { dcg_translate_rule((body --> Argument), (_ :- Goal)) }, [Goal]
    ;   { length(Extra, Mode), extend_goal(Argument, Extra, Goal) }, [Goal]
    ).

without_carets(Term, Goal) :-
    (   var(Term) -> Goal = Term
    ;   Term = _^Inner -> without_carets(Inner, Goal)
    ;   Term = Module:Inner -> Goal = Module:Plain, without_carets(Inner, Plain)
    ;   Goal = Term
    ).

%! touches_module(+Goal)
%  Goal reads or changes the predicates of the module that it is called in.
touches_module(Goal) :-
    functor(Goal, Name, Arity),
    memberchk(Name/Arity, [ assert/1, asserta/1, assertz/1, retract/1, retractall/1, clause/2,
                            predicate_property/2, current_predicate/1 ]).

%  Only facts may be added, and none that the loader would take for an expansion.
own_module(Goal) :-
    arg(1, Goal, Term),
    must_be(nonvar, Term),
    \+ memberchk(Term, [ _:_, (_ :- _), (_ => _), term_expansion(_, _), term_expansion(_, _, _, _),
                         goal_expansion(_, _), goal_expansion(_, _, _, _),
                         file_search_path(_, _), library_directory(_) ]),
    \+ subsumes_term((_:_)/_, Term).

clause_for(Goal) :-
    functor(Goal, Name, Arity),
    memberchk(Name/Arity, [ (>>)/_, format/_, with_output_to/2, put_attr/3, set_prolog_flag/2,
                            b_setval/2, nb_setval/2, nb_linkval/2, apply/2, debug/3, '.'/3 ]).

%  The parameters stay unbound, since the body could change a term before it calls it.
conditional(Goal, _, [Called]) :-
    Goal =.. [>>, Parameters, Body|Arguments],
    length(Arguments, Count),
    lambda_calls(Parameters>>Body, Count, Called).
conditional('.'(_, Function, _), _, []) :-
    must_be(nonvar, Function),
    ( atomic(Function) ; memberchk(Function, [get(_), get(_, _), put(_), put(_, _)]) ).
conditional(apply(Closure, Extra), _, [Called]) :-
    must_be(nonvar, Closure),
    extend_goal(Closure, Extra, Called).
conditional('.'(Dict, Function, Value), _, Called) :-
    must_be(nonvar, Function),
    (   ( atomic(Function) ; memberchk(Function, [get(_), get(_, _), put(_), put(_, _)]) ) -> Called = []
    ;   must_be(dict, Dict),
        is_dict(Dict, Tag),
        must_be(atom, Tag),
        compound_name_arguments(Function, Name, Arguments),
        append(Arguments, [Dict, Value], All),
        Goal =.. [Name|All],
        Called = [Tag:Goal]
    ).
conditional(format(Template), _, Called) :- format_calls(Template, [], Called).
conditional(format(Template, Arguments), _, Called) :- format_calls(Template, Arguments, Called).
conditional(format(Sink, Template, Arguments), _, Called) :-
    is_sink(Sink),
    format_calls(Template, Arguments, Called).
conditional(debug(_, Template, Arguments), _, Called) :- format_calls(Template, Arguments, Called).
conditional(with_output_to(Sink, Goal), _, [Goal]) :- is_sink(Sink).
conditional(put_attr(_, Module, Value), _, []) :-
    must_be(atom, Module),
    module_property(Module, class(user)),
    forall(( member(Hook, [attr_unify_hook(Value, _), attribute_goals(_, _, _)]),
             current_predicate(_, Module:Hook)
           ),
           safe_goal(Module:Hook)).
conditional(set_prolog_flag(Flag, Value), _, []) :-
    must_be(atom, Flag),
    (   memberchk(Flag, [double_quotes, back_quotes, var_prefix]) ; sandbox:safe_prolog_flag(Flag, Value) ).
conditional(Goal, _, []) :-
    memberchk(Goal, [b_setval(Name, _), nb_setval(Name, _), nb_linkval(Name, _)]),
    must_be(atom, Name),
    sandbox:safe_global_variable(Name).

is_sink(Sink) :-
    must_be(nonvar, Sink),
    memberchk(Sink, [atom(_), string(_), codes(_), codes(_, _), chars(_), chars(_, _)]).

format_calls(Template, Arguments, Called) :-
    must_be(ground, Template),
    format_types(Template, Types),
    (   ( memberchk(callable, Types) ; memberchk(list, Types) )
    ->  must_be(list, Arguments),
        same_length(Types, Arguments),
        foldl(format_argument, Types, Arguments, Called, [])
    ;   Called = []
    ).

format_argument(Type, Argument) -->
    (   { Type == callable } -> [Argument]
    ;   { Type == list } -> { must_be(ground, Argument), \+ sub_term(portray_goal, Argument),
                              \+ sub_term(portray_goal(_), Argument) }
    ;   []
    ).

%  All that these modules export is safe, if the goals given to it are.
harmless_library(Module) :-
    memberchk(Module,
              [ aggregate, apply, assoc, base64, clpfd, clpfd_globals, clpfd_search, clpfd_sets,
                ctypes, date, dcg_basics, dcg_high_order, dicts, dif,
                error, gensym, heaps, lists, nb_rbtrees, nb_set, occurs, ordsets, oset, pairs, random,
                rbtrees, solution_sequences, sort, swi_option, terms, ugraphs, utf8, varnumbers,
                when, yall ]).

harmless_names([ ',', ;, '|', ->, *->, \+, !, ^, true, otherwise, fail, false, repeat, call, not, once,
                 ignore, forall, catch, throw, call_cleanup, setup_call_cleanup, findall, findnsols,
                 bagof, setof, phrase, call_dcg, time, assertion, debugging, sleep, freeze, frozen,
                 call_residue_vars, call_with_depth_limit, call_with_inference_limit, '$fd_compare',
                 call_with_time_limit, tnot, '$no_matching_rule' ]).
harmless_names([ =, \=, ==, \==, @<, @>, @=<, @>=, =@=, \=@=, ?=, compare, unify_with_occurs_check,
                 unifiable, subsumes_term, var, nonvar, atom, number, atomic, compound, integer, float,
                 rational, callable, is_list, string, blob, ground, nonground, cyclic_term, acyclic_term,
                 attvar, functor, arg, =.., compound_name_arguments, compound_name_arity, copy_term,
                 copy_term_nat, duplicate_term, setarg, nb_setarg, nb_linkarg, same_term,
                 term_variables, term_attvars, term_singletons, numbervars, var_number, term_hash,
                 variant_sha1, variant_hash, term_size, get_attr, get_attrs, del_attr, strip_module,
                 b_getval, nb_getval, nb_current, current_op, current_prolog_flag, statistics,
                 length, memberchk, numlist, sort, msort, keysort, comma_list, semicolon_list ]).
harmless_names([ is_dict, get_dict, put_dict, del_dict, dict_create, dict_pairs, select_dict, :<, >:<,
                 b_set_dict, nb_set_dict, nb_link_dict ]).
harmless_names([ is, =:=, =\=, <, >, =<, >=, between, succ, plus, divmod, float_class, float_parts,
                 nth_integer_root_and_remainder, bounded_number, current_arithmetic_function,
                 get_time, stamp_date_time, date_time_stamp ]).
harmless_names([ atom_length, atom_chars, atom_codes, atom_string, atom_number, atom_concat, char_code,
                 number_codes, number_chars, number_string, name, sub_atom, sub_atom_icasechk,
                 atomic_list_concat, concat_atom, upcase_atom, downcase_atom, char_type, code_type,
                 string_length, string_chars, string_codes, string_code, get_string_code, string_concat,
                 string_to_atom, string_lower, string_upper, sub_string, split_string, text_concat,
                 text_to_string, atomics_to_string, string_lines, term_to_atom, atom_to_term,
                 wildcard_match ]).
harmless_names([ is_dict, get_dict, put_dict, del_dict, dict_pairs, dict_create, get_dict_ex,
                 select_dict, :<, >:< ]).
