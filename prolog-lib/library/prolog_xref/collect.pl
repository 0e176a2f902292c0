/*  Reading a source for library(prolog_xref).
*/

:- module(xref_collect,
          [collect/2, fact/2, forget/1, header/5, is_built_in/1, meta_called/3, source_path/3]).
:- set_module(autoload(false)).

:- use_module(library(prolog_xref/comments)).

:- multifile prolog:called_by/2, prolog:called_by/4, prolog:meta_goal/2.
:- dynamic prolog:called_by/2, prolog:called_by/4, prolog:meta_goal/2.

%! fact(?Source, ?Fact)
%  Fact was found in Source.
:- dynamic fact/2.

%  condition(Source, Goal, Earlier): the open `:- if` directives, the innermost first.
%  in_header(File): its header is being read, so a file that it reexports cannot lead back to it.
:- thread_local condition/3, in_header/1.

%! forget(+Source)
%  No fact is known of Source.
forget(Source) :- retractall(fact(Source, _)).

note(Source, Fact) :-
    (   \+ \+ ( copy_term(Fact, Known), fact(Source, Known), Known =@= Fact ) -> true
    ;   assertz(fact(Source, Fact))
    ).

%! collect(+Source, +Options)
%  Reads Source, and notes its facts.
collect(Source, Options) :-
    get_time(Time),
    option(module(Module), Options, user),
    setup_call_cleanup('$set_source_module'(Old, Module),
                       read_file(in(Source, [Source], Options)),
                       ( '$set_source_module'(_, Old), retractall(condition(Source, _, _)) )),
    note(Source, done(Time, Options)).

%  In is in(Source, Files, Options), where Files are those being read, the innermost first.
read_file(In) :-
    In = in(_, [File|_], _),
    setup_call_cleanup(prolog_open_source(File, Stream), read_terms(Stream, In), prolog_close_source(Stream)).

read_terms(Stream, In) :-
    In = in(Source, _, Options),
    repeat,
    catch(prolog_read_source_term(Stream, Term, Expanded,
                                  [term_position(Position), comments(Comments), syntax_errors(error)]),
          error(Formal, Context),
          ( complain(error(Formal, Context), Options), Formal = io_error(_, _), Term = end_of_file )),
    (   option(comments(ignore), Options) -> true
    ;   forall(( is_list(Comments), member(_-Text, Comments), comment_fact(Text, Fact) ), note(Source, Fact))
    ),
    (   Term == end_of_file -> !
    ;   stream_position_data(line_count, Position, Line),
        catch(term(Expanded, Line, In), error(Formal, Context), complain(error(Formal, Context), Options)),
        fail
    ).

complain(Error, Options) :- ( option(silent(true), Options) -> true ; print_message(error, Error) ).

own_module(in(Source, _, Options), Module) :-
    ( fact(Source, module(Own)) -> Module = Own ; option(module(Module), Options, user) ).

term(Term, Line, In) :- own_module(In, Module), term(Term, Module, Line, In).

term(Term, _, _, _) :- \+ callable(Term), !, must_be(callable, Term).
term(Terms, Module, Line, In) :- is_list(Terms), !, forall(member(Term, Terms), term(Term, Module, Line, In)).
term(Module:Term, _, Line, In) :- !, must_be(atom, Module), term(Term, Module, Line, In).
term((:- Goal), Module, Line, In) :- !, directive(Goal, Module, Line, In).
term((?- Goal), Module, Line, In) :- !, directive(Goal, Module, Line, In).
term((Left => Body), Module, Line, In) :-
    !,
    ( nonvar(Left), Left = (Head, Guard) -> true ; Head = Left, Guard = true ),
    term((Head :- Guard, Body), Module, Line, In).
term(Clause, Module, Line, In) :-
    ( Clause = (Head :- Body) -> true ; Head = Clause, Body = true ),
    shown(Module:Head, In, Caller),
    define(Caller, local, Line, In),
    calls(Body, Module, Caller, Line, In).

%  The most general goal, with its module unless that is the source's.
shown(Qualified, In, Shown) :-
    strip_module(Qualified, Module, Goal),
    must_be(callable, Goal),
    most_general_goal(Goal, General),
    ( own_module(In, Module) -> Shown = General ; Shown = Module:General ).

define(Head, Kind, Line, in(Source, [File|_], _)) :-
    functor(How, Kind, 1),
    (   \+ \+ fact(Source, defined(Head, How)) -> true
    ;   ( File == Source -> arg(1, How, Line) ; arg(1, How, File:Line) ),
        assertz(fact(Source, defined(Head, How)))
    ).

directive(Goal, _, _, _) :- var(Goal), !.
directive((First, Second), Module, Line, In) :-
    !,
    directive(First, Module, Line, In),
    directive(Second, Module, Line, In).
directive(Module:Goal, _, Line, In) :- atom(Module), !, directive(Goal, Module, Line, In).
directive(Goal, Module, Line, In) :-
    (   declaration(Goal, Module, Line, In) -> true ; calls(Goal, Module, '<directive>'(Line), Line, In) ).

declaration(module(Name, Exports, _), Module, Line, In) :- declaration(module(Name, Exports), Module, Line, In).
declaration(module(Name, Exports), _, _, in(Source, _, _)) :-
    must_be(list, Exports),
    note(Source, module(Name)),
    maplist(export_item(Source), Exports).
declaration(export(Indicators), Module, _, in(Source, _, _)) :-
    forall(declared(Indicators, Module, _:Head), note(Source, exported(Head))).
declaration(op(Priority, Type, Names), _, _, in(Source, _, _)) :- export_item(Source, op(Priority, Type, Names)).
declaration(set_prolog_flag(Flag, Value), _, Line, in(Source, _, _)) :- note(Source, flag(Flag, Value, Line)).
declaration(meta_predicate(Heads), _, _, in(Source, _, _)) :-
    forall(( listed(Heads, Qualified), strip_module(Qualified, _, Head) ), note(Source, meta(Head))).
declaration(Goal, Module, Line, In) :-
    Goal =.. [Kind, Indicators],
    memberchk(Kind, [(dynamic), (thread_local), (multifile), (public)]),
    forall(( declared(Indicators, Module, Qualified), shown(Qualified, In, Head) ),
           (   define(Head, Kind, Line, In),
               ( Kind == (public) -> note_call(Head, '<public>'(Line), Line, In) ; true )
           )).
declaration(if(Goal), Module, Line, In) :-
    calls(Goal, Module, '<directive>'(Line), Line, In),
    arg(1, In, Source),
    asserta(condition(Source, Goal, true)).
declaration(elif(Goal), Module, Line, In) :-
    calls(Goal, Module, '<directive>'(Line), Line, In),
    next_branch(Goal, In).
declaration(else, _, _, In) :- next_branch(true, In).
declaration(endif, _, _, in(Source, _, _)) :- ignore(retract(condition(Source, _, _))).
declaration(include(Name), _, _, In) :-
    In = in(Source, Files, Options),
    (   used(Name, In, File), option(process_include(true), Options), \+ memberchk(File, Files)
    ->  read_file(in(Source, [File|Files], Options))
    ;   true
    ).
declaration(Goal, _, _, In) :-
    loads(Goal, Names, Wanted, Reexport),
    forall(( listed(Names, Name), used(Name, In, File), header(File, _, Exports, _, Meta) ),
           import(Exports, Meta, Wanted, Reexport, File, In)).

next_branch(Goal, in(Source, _, _)) :-
    (   retract(condition(Source, Last, Earlier))
    ->  mkconj(Earlier, \+ Last, Refused),
        asserta(condition(Source, Goal, Refused))
    ;   true
    ).

loads([Name|Names], [Name|Names], except([]), false).
loads(consult(Names), Names, except([]), false).
loads(ensure_loaded(Names), Names, except([]), false).
loads(use_module(Names), Names, except([]), false).
loads(use_module(Name, Wanted), Name, Wanted, false).
loads(autoload(Name), Name, except([]), false).
loads(autoload(Name, Wanted), Name, Wanted, false).
loads(reexport(Names), Names, except([]), true).
loads(reexport(Name, Wanted), Name, Wanted, true).
loads(load_files(Names), Names, except([]), false).
loads(load_files(Names, Options), Names, Wanted, false) :-
    ( is_list(Options), memberchk(imports(Wanted), Options), Wanted \== all -> true ; Wanted = except([]) ).

listed(Term, Item) :-
    nonvar(Term),
    (   ( Term = [First|Rest] ; Term = (First, Rest) ) -> ( listed(First, Item) ; listed(Rest, Item) )
    ;   Term \== [], Item = Term
    ).

declared(Indicators, Module, Head) :-
    listed(Indicators, Item),
    (   Item = (Inner as _) -> declared(Inner, Module, Head)
    ;   Item = Other:Inner -> declared(Inner, Other, Head)
    ;   Item = (Other:Name)/Arity -> declared(Name/Arity, Other, Head)
    ;   pi_head(Module:Item, Head)
    ).

export_item(Source, op(Priority, Type, Names)) :-
    !,
    forall(listed(Names, Name), note(Source, op(Priority, Type, Name))).
export_item(Source, Indicator) :- pi_head(Indicator, Head), note(Source, exported(Head)).

used(Name, in(Source, [Current|_], Options), File) :-
    (   source_path(Name, Current, File) -> note(Source, uses(Name, File))
    ;   note(Source, uses(Name, '<not_found>')),
        complain(error(existence_error(source_sink, Name), _), Options),
        fail
    ).

import(Exports, Meta, Wanted, Reexport, File, in(Source, _, _)) :-
    forall(imported(Exports, Wanted, Export, Item),
           (   Item = op(_, _, _) -> export_item(Source, Item)
           ;   pi_head(Item, Head),
               note(Source, defined(Head, imported(File))),
               ( Reexport == true -> note(Source, exported(Head)) ; true ),
               forall(renamed_meta(Meta, Export, Head, Declared), note(Source, meta(Declared)))
           )).

renamed_meta(Meta, Export, Head, Renamed) :-
    pi_head(Export, Declared),
    memberchk(Declared, Meta),
    Declared =.. [_|Modes],
    functor(Head, Name, _),
    Renamed =.. [Name|Modes].

%  Export is wanted, and becomes Item.
imported(Exports, Wanted, Export, Item) :-
    ( Wanted = except(Listed) -> Rest = taken ; Listed = Wanted, Rest = left ),
    must_be(list, Listed),
    member(Export, Exports),
    (   member(Original as Name, Listed), same_export(Original, Export)
    ->  pi_head(Export, Head), functor(Head, _, Arity), Item = Name/Arity
    ;   member(Named, Listed), same_export(Named, Export) -> Rest == left, Item = Export
    ;   Rest == taken, Item = Export
    ).

same_export(Named, Export) :-
    (   is_predicate_indicator(Named), is_predicate_indicator(Export)
    ->  pi_head(Named, Head), pi_head(Export, Other), Head =@= Other
    ;   subsumes_term(Named, Export)
    ).

calls(Body, Outer, Caller, Line, In) :-
    strip_module(Outer:Body, Module, Goal),
    (   ( \+ callable(Goal) ; Goal = _:_ ) -> true
    ;   (   is_registered(Module:Goal, In) -> shown(Module:Goal, In, Shown), note_call(Shown, Caller, Line, In)
        ;   true
        ),
        forall(( inner_call(Goal, Module, In, Called), completed(Called, Inner) ),
               calls(Inner, Module, Caller, Line, In)),
        forall(changed_by(Goal, Head), calls(Head, Module, Caller, Line, In))
    ).

inner_call(Goal, Module, in(Source, _, _), Called) :-
    (   prolog:called_by(Goal, Module, Module, All) -> true
    ;   prolog:called_by(Goal, All) -> true
    ;   meta_called(Source, Goal, All)
    ),
    member(Called, All).

completed(Called, Goal) :-
    nonvar(Called),
    (   Called = Closure+Count, integer(Count)
    ->  strip_module(Closure, _, Plain),
        callable(Plain),
        Plain \= _:_,
        length(Extra, Count),
        extend_goal(Closure, Extra, Goal)
    ;   Called = //(Body) -> nonvar(Body), dcg_translate_rule((body --> Body), (_ :- Goal))
    ;   Goal = Called
    ).

%  Changing or inspecting a predicate counts as a use of it.
changed_by(Goal, Head) :-
    compound(Goal),
    compound_name_arguments(Goal, Name, [Clause|_]),
    memberchk(Name, [assert, asserta, assertz, retract, retractall, clause]),
    nonvar(Clause),
    ( Clause = (Own :- Body) -> member(Head, [Own, Body]) ; Head = Clause ).

is_registered(_:Goal, in(Source, _, Options)) :-
    \+ is_control_goal(Goal),
    option(register_called(Which), Options),
    (   Which == all -> true
    ;   \+ \+ fact(Source, defined(Goal, _)) -> true
    ;   Which == non_iso -> \+ predicate_property(system:Goal, iso)
    ;   \+ is_built_in(Goal)
    ).

note_call(Goal, Caller, Line, in(Source, _, _)) :-
    findall(Part, ( condition(Source, Own, Earlier), mkconj(Earlier, Own, Part) ), Parts),
    foldl(mkconj, Parts, true, Condition),
    copy_term(Goal, Apart),
    note(Source, called(Apart, Caller, Condition, Line)).

%! is_built_in(?Head)
%  Head is of a predicate that belongs to no library.
is_built_in(Head) :- predicate_property(system:Head, built_in).

%! meta_called(+Source, +Goal, -Called)
%  As xref_meta/3. What Source defines itself hides a library's declaration.
meta_called(Source, Goal, Called) :-
    compound(Goal),
    same_functor(Goal, Head),
    (   prolog:meta_goal(Goal, Own) -> Called = Own
    ;   functor(Goal, >>, _) -> lambda_body(Goal, Called)
    ;   Goal = '|'(Either, Or) -> Called = [Either, Or]
    ;   (   fact(Source, meta(Head)) -> true
        ;   \+ fact(Source, defined(Head, local(_))),
            predicate_property(system:Goal, meta_predicate(Head))
        ),
        Head =.. [_|Modes],
        Goal =.. [_|Arguments],
        foldl(argument_called, Modes, Arguments, Called, []),
        Called \== []
    ).

lambda_body(Lambda, [Called]) :- catch(lambda_calls(Lambda, Called), error(_, _), fail).

argument_called(Mode, Argument) -->
    (   { Mode == 0 } -> [Argument]
    ;   { integer(Mode) } -> [Argument+Mode]
    ;   { Mode == // } -> [//(Argument)]
    ;   { Mode == ^, nonvar(Argument), Argument = _^Inner } -> argument_called(^, Inner)
    ;   { Mode == ^ } -> [Argument]
    ;   []
    ).

%! source_path(+Name, +Source, -File)
%  A directive of Source finds File for Name.
source_path(Name, Source, File) :-
    ground(Name),
    (   atom(Source),
        \+ ( compound(Name), compound_name_arity(Name, _, 1) ),
        '$path_atom'(Name, Plain),
        file_directory_name(Source, Directory),
        directory_file_path(Directory, Plain, Beside),
        exists_source(Beside, Found)
    ->  File = Found
    ;   exists_source(Name, File)
    ).

%! header(+File, -Module, -Exports, -Public, -Meta)
%  File is a module file, whose directives before its first clause declare these.
header(File, Module, Exports, Public, Meta) :-
    \+ in_header(File),
    setup_call_cleanup(( prolog_open_source(File, Stream), asserta(in_header(File)) ),
                       (   directives(Stream, Directives),
                           once(( member(Start, Directives), Start \= encoding(_) )),
                           ( Start = module(Module, Own) -> true ; Start = module(Module, Own, _) ),
                           findall(Item, reexported(Directives, File, Item), More)
                       ),
                       ( retractall(in_header(File)), prolog_close_source(Stream) )),
    append(Own, More, Exports),
    findall(Item, ( member(public(Items), Directives), listed(Items, Item) ), Public),
    findall(Item, ( member(meta_predicate(Items), Directives), listed(Items, Item) ), Meta).

directives(Stream, Directives) :-
    (   read_term(Stream, Term, [syntax_errors(quiet), module(system)]), subsumes_term((:- _), Term)
    ->  Term = (:- Directive),
        ( var(Directive) -> Directives = More ; Directives = [Directive|More] ),
        directives(Stream, More)
    ;   Directives = []
    ).

reexported(Directives, File, Item) :-
    member(Directive, Directives),
    loads(Directive, Names, Wanted, true),
    listed(Names, Name),
    source_path(Name, File, Other),
    header(Other, _, Exports, _, _),
    imported(Exports, Wanted, _, Item).
