/*  Messages for whoever has asked to hear them.
*/

:- module(broadcast,
          [ broadcast/1, broadcast_request/1, listen/2, listen/3, listening/3, unlisten/1,
            unlisten/2, unlisten/3
          ]).

:- meta_predicate listen(+, 0), listen(+, +, 0), unlisten(?, ?, 0).

:- dynamic subscription/3.

%! listen(+Message, :Goal)
%  As listen/3, with the module of Goal as the listener.
listen(Message, Module:Goal) :- listen(Module, Message, Module:Goal).

%! listen(+Listener, +Message, :Goal)
%  Has Goal called for each broadcast that unifies with Message. Saying so twice changes nothing.
listen(Listener, Message, Goal) :-
    New = subscription(Message, Listener, Goal),
    (   Old = subscription(_, _, _), call(Old), Old =@= New -> true ; assertz(New) ).

%! listening(?Listener, ?Message, ?Goal)
%  Listener has Goal, with its module, called for Message.
listening(Listener, Message, Goal) :- subscription(Message, Listener, Goal).

%! unlisten(?Listener)
%  Listener hears nothing more.
unlisten(Listener) :- unlisten(Listener, _).

%! unlisten(?Listener, ?Message)
%  Listener hears no more of Message.
unlisten(Listener, Message) :- retractall(subscription(Message, Listener, _)).

%! unlisten(?Listener, ?Message, :Goal)
%  Undoes each listen/3 that unifies.
unlisten(Listener, Message, Goal) :- retractall(subscription(Message, Listener, Goal)).

%! broadcast(+Message)
%  Runs the goal of each listener to Message through all its solutions.
broadcast(Message) :- forall(broadcast_request(Message), true).

%! broadcast_request(?Message)
%  The goal of some listener to Message succeeds.
broadcast_request(Message) :- subscription(Message, _, Goal), call(Goal).
