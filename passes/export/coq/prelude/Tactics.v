(** * Proving a law by running its two sides *)

Local Notation "a ;; f" := (snd_term ∘ ⟨a, f⟩) (at level 48, only parsing).
Local Notation always_true := (@inl_term _ Unit Unit ∘ terminal_term) (only parsing).
Local Notation always_false := (@inr_term _ Unit Unit ∘ terminal_term) (only parsing).
Local Notation is_quiet := (decorated NoExceptions Accessor NoLoops).
Local Notation no_catcher := (decorated Propagator Modifier MayLoop).
Local Notation no_exceptions := (decorated NoExceptions Modifier MayLoop).
Local Notation always_returns := (decorated NoExceptions Modifier NoLoops).
Local Notation no_state := (decorated Catcher NoState MayLoop).
Local Notation no_modifier := (decorated Catcher Accessor MayLoop).

Lemma same_refl {M : Effects} {Y : Set} c r (d : delayed (outcome Y * State)) :
  ends_alike c (looks_same r) d d.
Proof. apply alike_refl; now destruct r. Qed.

Lemma same_sym {M : Effects} {Y : Set} c r (d e : delayed (outcome Y * State)) :
  ends_alike c (looks_same r) e d -> ends_alike c (looks_same r) d e.
Proof. intro H; apply alike_sym, (alike_change H); destruct r; easy. Qed.

Lemma run_pure {M : Effects} {X Y : Set} {u : term X Y} :
  is_pure u -> forall x, State -> {y | forall s, u (Returned x, s) = Finished (Returned y, s)}.
Proof.
  intros U x s; destruct (run_finished U (Returned x) s) as ([[y|] ?] & ?); [exists y |]; easy.
Qed.

Ltac unfold_terms :=
  cbv beta iota delta [
    ordinary lifted composed id_term initial_term terminal_term value_term fst_term snd_term
    inl_term inr_term dist_term paired copaired if_term throw tag untag catch_core try_core try
    lookup update run_on outcome_of pred_term operator_term comparator_term same_term op_throws
    op_reads op_reads_throws op_reads_writes op_reads_writes_throws].

(** Finds what [d] does, where that follows from a hypothesis or a case split. *)
Ltac run_head d :=
  lazymatch d with
  | match of_bool ?b with _ => _ end => destruct b eqn:?; cbn [of_bool]
  | match ?x with _ => _ end => first [is_var x; destruct x | run_head x]
  | ?f (?i, ?s) =>
      match goal with
      | H : forall t, f (i, t) = _ |- _ => rewrite (H s)
      | D : decorated _ _ _ f |- _ =>
          lazymatch i with Raised ?e => rewrite (run_raised D ltac:(discriminate) e s) end
      | D : is_pure f |- _ => lazymatch i with Returned ?x => destruct (run_pure D x s) end
      | D : decorated _ _ NoLoops f |- _ =>
          let E := fresh in let P := fresh in let S := fresh in
          destruct (run_finished D i s) as ([[?|?] ?] & E & P & S); cbn in P, S;
          try destruct P; try destruct S; rewrite E
      end
  end; cbv beta iota.

Ltac run_left :=
  lazymatch goal with
  | |- ends_alike ?c ?R (and_then (Finished ?a) ?k) ?e =>
      change (ends_alike c R (k a) e); cbn beta iota delta [fst snd]
  | |- ends_alike _ _ (and_then (and_then _ _) _) _ => apply alike_assoc
  | |- ends_alike _ _ (and_then ?d _) _ => run_head d
  | |- ends_alike _ _ ?d _ => run_head d
  end.

(** Both sides wait for one term that may loop: goes on from each way in which it can end. *)
Ltac run_both :=
  lazymatch goal with
  | |- ends_alike _ _ ?d ?d => apply same_refl
  | |- ends_alike _ _ (and_then (?f ?p) _) (and_then (?f ?p) _) =>
      let E := fresh in
      apply (alike_after _ _ _ _ _ _ (alike_same _)); intros ? [[?|?] ?] E;
      try match goal with D : decorated _ _ _ f |- _ => destruct (run_looping D E) as [[] _] end;
      cbv beta iota
  | |- ends_alike _ _ ?d (and_then ?d _) => apply alike_return
  | |- ends_alike _ _ (and_then ?d _) ?d => apply same_sym, alike_return, same_sym
  end.

(** Leaves the cases in which the two results are not plainly the same. *)
Ltac run_all :=
  unfold_terms;
  repeat first [run_left | apply same_sym; progress (repeat run_left); apply same_sym | run_both];
  try lazymatch goal with
      | |- ends_alike _ _ (Finished _) (Finished _) =>
          apply alike_finished; cbv [looks_same sees_state]; cbn [fst snd];
          repeat match goal with y : Unit |- _ => destruct y end; try reflexivity
      end.

Ltac law := intros; let C := fresh in intros [?|?] C ?; try discriminate C; clear C; run_all.
