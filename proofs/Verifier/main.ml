(* proxpath-verify: hands the bytes of two files to the extracted [verify] or [verify_run], and prints its answer. *)

let stop status message =
  prerr_endline ("proxpath-verify: " ^ message);
  exit status

let text characters = String.of_seq (List.to_seq characters)

let bytes_of path =
  let channel = open_in_bin path and buffer = Buffer.create 65536 in
  (try while true do Buffer.add_channel buffer channel 65536 done with
   | End_of_file -> close_in channel
   | Sys_error why -> raise (Sys_error (path ^ ": " ^ why)));
  String.fold_right List.cons (Buffer.contents buffer) []

(* The extracted code recurses as deep as its lists are long, so start again with all the stack that is allowed. *)
let widen_stack () =
  let mark = "PROXPATH_VERIFY_STACK" in
  if Sys.unix && Sys.getenv_opt mark = None then begin
    Unix.putenv mark "wide";
    let script = {|ulimit -s "$(ulimit -H -s)"; exec "$0" "$@"|} in
    let arguments = List.tl (Array.to_list Sys.argv) in
    Unix.execv "/bin/sh" (Array.of_list ([ "sh"; "-c"; script; Sys.executable_name ] @ arguments))
  end

let report verify file certificate =
  widen_stack ();
  Gc.set { (Gc.get ()) with minor_heap_size = 1 lsl 22; space_overhead = 200 };
  match verify (bytes_of file) (bytes_of certificate) with
  | Statements.Proved lines -> List.iter (fun line -> print_endline (text line)) lines
  | NotProved why -> print_endline ("not proved: " ^ text why); exit 1
  | BadProblem why -> stop 2 (file ^ ": " ^ text why)
  | BadCertificate why -> stop 2 (certificate ^ ": " ^ text why)
  | exception Sys_error why -> stop 2 why
  | exception (Stack_overflow | Out_of_memory) -> stop 2 "the files are too large for this machine's memory"

let usage =
  "usage: proxpath-verify FILE CERT\n       proxpath-verify --run FILE TRACE\n\
   FILE is a problem in JSON, sparse SDPA or CBF, CERT its certificate, and TRACE a run of Algorithm 1. None may be packed.\n\
   Exit status: 0 if what is printed is proved, 1 if not proved, 2 for bad input."

let () =
  match List.tl (Array.to_list Sys.argv) with
  | [ ("-h" | "--help") ] -> print_endline usage
  | [ "--run"; file; trace ] -> report VerifyRun.verify_run file trace
  | [ file; certificate ] when file <> "--run" -> report Verify.verify file certificate
  | _ -> stop 2 usage
