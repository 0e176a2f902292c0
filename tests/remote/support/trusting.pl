% Loaded after worker.pl, for a worker that accepts engines.

:- remote_worker_options([engines(true)]).
