/*  What a program brings with it: its resources, and its own lines in the banner and in answers.
*/

:- module('$resources',
          [ open_resource/2, open_resource/3, current_resource/2, version/0, version/1,
            residual_goals/1, '$collected_goals'//0, initialize/0, '$program_goal'/1
          ]).

:- meta_predicate
    open_resource(:, -), open_resource(:, -, +), current_resource(:, ?), residual_goals(2).

:- dynamic banner_message/1, collector/1, program_goal/2.

%! current_resource(:Name, ?File)
%  The module's resource/2 or resource/3 says that Name is in File.
current_resource(Qualified, File) :-
    strip_module(Qualified, Module, Name),
    (   current_predicate(Module:resource/2),
        Module:resource(Name, File)
    ;   current_predicate(Module:resource/3),
        Module:resource(Name, File, _)
    ).

%! open_resource(:Name, -Stream)
%  As open_resource/3 with no options.
open_resource(Name, Stream) :- open_resource(Name, Stream, []).

%! open_resource(:Name, -Stream, +Options)
%  Opens the file of current_resource/2 for reading, with the options of open/4.
open_resource(Qualified, Stream, Options) :-
    strip_module(Qualified, _, Name),
    must_be(nonvar, Name),
    (   current_resource(Qualified, File),
        absolute_file_name(File, Path, [access(read), file_errors(fail)])
    ->  open(Path, read, Stream, Options)
    ;   existence_error(resource, Name)
    ).

%! initialize
%  Calls each goal that initialization/2 was given for the `program`. One that fails or raises Reason is
%  an initialization_error(Reason, Goal, File:Line).
initialize :-
    forall(program_goal(Goal, Place),
           (   catch(Goal, Ball, throw(error(initialization_error(Ball, Goal, Place), _)))
           ->  true
           ;   throw(error(initialization_error(failed, Goal, Place), _))
           )).

%! '$program_goal'(+Goal)
%  Adds a goal for initialize/0.
'$program_goal'(Goal) :-
    ( source_location(File, Line) -> retractall(program_goal(Goal, File:_)) ; File:Line = user:0 ),
    assertz(program_goal(Goal, File:Line)).

%! version
%  Prints the banner, and the messages given to version/1.
version :-
    print_message(banner, banner),
    forall(banner_message(Message), print_banner(Message)).

print_banner(Message) :-
    (   \+ \+ prolog:message(Message, _, [])
    ->  print_message(banner, Message)
    ;   print_message(banner, format('~w', [Message]))
    ).

%! version(+Message)
%  Adds a message, or any text, to what version/0 prints.
version(Message) :-
    must_be(nonvar, Message),
    assertz(banner_message(Message)).

%! residual_goals(:NonTerminal)
%  The toplevel shows the goals that NonTerminal gives with each answer, as it does constraints.
residual_goals(NonTerminal) :-
    strip_module(NonTerminal, _, Plain),
    must_be(callable, Plain),
    ( collector(NonTerminal) -> true ; assertz(collector(NonTerminal)) ).

%! '$collected_goals'//
%  The goals of prolog:residual_goals//0, and of each non-terminal given to residual_goals/1.
'$collected_goals' -->
    { findall(Collector, any_collector(Collector), Collectors) },
    collected(Collectors).

any_collector(prolog:residual_goals) :- current_predicate(prolog:residual_goals/2).
any_collector(Collector) :- collector(Collector).

collected([]) --> [].
collected([Collector|Collectors]) --> ( call(Collector) -> [] ; [] ), collected(Collectors).
