(* The extracted code has modules of its own with these two names. *)
module Z = Z
module Q = Q
