:- include(circular).
