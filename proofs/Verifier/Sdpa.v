(** The sparse SDPA format: minimise [<c, x>] with [sum of x_i F_i - F_0] semidefinite. *)

From Proxpath Require Export Verifier.Model.

(** The numbers at the start of a line. Any text after them is a comment. *)
Fixpoint leading (words : list string) : list Q :=
  match words with
  | [] => []
  | w :: rest => match number w with Some q => q :: leading rest | None => [] end
  end.

(** The next [n] numbers, which must end a line. *)
Fixpoint header (what : string) (n : N) (ls : list line) : result (list Q * list line) :=
  match ls with
  | [] => Fault ("the file ends before the end of " ^^ what)
  | (at_, words) :: rest =>
      let here := leading words in
      if count here =? n then Ok (here, rest)
      else if (count here <? n) && (count here =? count words)
      then do (more, rest) <- header what (n - count here) rest; Ok (here ++ more, rest)
      else at_line at_ (Fault ("expected " ^^ show n ^^ " more numbers for " ^^ what))
  end.

Definition header_count (what : string) (ls : list line) : result (N * list line) :=
  do (found, rest) <- header what 1 ls;
  do n <- inside what (natural (hd 0%Q found));
  require 0 <? n or what ^^ " is 0";
  Ok (n, rest).

Record block := Block { order : N; is_diagonal : bool }.

Definition block_of (q : Q) : result block :=
  let negative := negb (Qle_bool 0 q) in
  do size <- natural (if negative then - q else q)%Q;
  require 0 <? size or "a block has size 0";
  Ok (Block size (negative || (size =? 1))).

Definition rows_in (b : block) : N := if is_diagonal b then order b else triangular (order b).

(** An entry's block, and its coefficient there. *)
Definition sdpa_entry (m n : N) (blocks : nat -> block) (words : list string) : result (N * coefficient) :=
  match words, leading (drop 5 words) with
  | k :: which :: i :: j :: a :: _, [] =>
      do k <- place 0 (N.succ m) k;
      do which <- place 1 n which;
      let b := blocks (N.to_nat which) in
      do i <- place 1 (order b) i;
      do j <- place 1 (order b) j;
      do a <- rational a;
      require negb (is_diagonal b) || (i =? j) or "the block is diagonal, and this entry is off its diagonal";
      let row := if is_diagonal b then i else packed i j in
      Ok (which, if k =? 0 then (row, None, (- a)%Q) else (row, Some (N.pred k), a))
  | _, _ => Fault "expected an entry, `matrix block row column value`"
  end.

Definition sdpa_piece (m : N) (b : block) (listed : list (N * coefficient)) : result piece :=
  let all := map snd listed in
  require has_no_repeat m all or "an entry is given twice";
  Ok (if is_diagonal b then Orthant else Psd (order b), assemble (rows_in b) all).

Definition read_sdpa (text : string) : result model :=
  let all := lines ",{}()=;" text in
  let has mark := existsb (fun l : line => prefix mark (hd "" (snd l))) all in
  require negb (has "*RANK1") or "this checker does not cover `*RANK1`";
  let ls := filter (fun l : line => negb (starts_with """*#%" (hd "" (snd l)))) all in
  do (m, ls) <- header_count "the number of variables" ls;
  do (n, ls) <- header_count "the number of blocks" ls;
  do (sizes, ls) <- header "the block sizes" n ls;
  do blocks <- inside "the block sizes" (each block_of sizes);
  require fold_right N.add 0 (map rows_in blocks) <=? row_limit or "the blocks are too large";
  do (c, ls) <- header "the costs" m ls;
  do listed <- each_line (sdpa_entry m n (indexed (Block 0 true) blocks)) ls;
  let is_late '(_, (_, j, _)) := m <=? match j with Some j => j + 2 | None => 1 end in
  require existsb is_late listed or "the last matrices have no entry; is the file truncated?";
  do ps <- each (fun '(b, some) => sdpa_piece m b some) (combine blocks (grouped fst (N.to_nat n) listed));
  Ok (Model "sparse SDPA" (has "*INTEGER") None None m Minimise (costs c 0) [] ps []).
