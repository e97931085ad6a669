(** * The notation of .exc files *)

(** When Coq compares two terms, it should unfold their names rather than run them. *)
Strategy 100 [composed paired copaired if_term try try_core catch_core throw tag untag lookup update
              lifted run_on id_term initial_term terminal_term value_term fst_term snd_term inl_term
              inr_term dist_term succ_term pred_term operator_term comparator_term op_throws
              op_reads op_reads_throws op_reads_writes op_reads_writes_throws same_term loop].
Strategy 200 [agree decorated term unrolls_to every_entry].
Strategy expand [stand_in_term stand_in_model standing_in entry_at cut_source cut_left cut_right
                 cut_invariant facts_imply form_term pure_part].

Infix "~" := (equation Uncounted Weak) (at level 70) : type_scope.
Infix "~e" := (equation Uncounted OnValues) (at level 70) : type_scope.
Infix "~s" := (equation Uncounted OnResults) (at level 70) : type_scope.
Notation "⟨⟩" := terminal_term.
Notation "[ ]" := initial_term (format "[ ]").
Notation "[ f | g ]" := (copaired f g).
Notation "[ c ; .. ; d ]" := (cons c .. (cons d nil) ..).
Notation "(+)" := (operator_term Plus).
Notation "(-)" := (operator_term Minus).
Notation "(×)" := (operator_term Times).
Notation "(/)" := (operator_term Quotient).
Notation "(%)" := (operator_term Remainder).
Notation "(==)" := (comparator_term IsEqual).
Notation "(!=)" := (comparator_term IsUnequal).
Notation "(<)" := (comparator_term IsLess).
Notation "(<=)" := (comparator_term IsAtMost).
Notation "(>)" := (comparator_term IsGreater).
Notation "(>=)" := (comparator_term IsAtLeast).
Notation id := id_term.
Notation some := value_term.
Notation succ := succ_term.
Notation pred := pred_term.
Notation fst := fst_term.
Notation snd := snd_term.
Notation inl := inl_term.
Notation inr := inr_term.
Notation dist := dist_term.
Notation true := (@inl_term _ Unit Unit).
Notation false := (@inr_term _ Unit Unit).
