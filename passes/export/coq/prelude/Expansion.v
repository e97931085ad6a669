(** * The rule (expand) *)

Section Expansion.
Context {M : Effects}.

(** On the exceptions of the name [n], [d] does what the clauses do. *)
Definition dispatches {P Y : Set} cs (n : exception P) (d : term P Y) :=
  forall p s, catch_core cs (Raised (raise_as n p), s) = d (Returned p, s).

Lemma dispatch_handled {P Y : Set} cs n (b : term P Y) : handled_by cs n b -> dispatches cs n b.
Proof. intros K p s; cbn; rewrite K; reflexivity. Qed.

Lemma dispatch_passed {P Y : Set} cs n (d : term P Y) :
  not_handled cs n ->
  (forall p, d (Returned (fst p), snd p) = Finished (Raised (raise_as n (fst p)), snd p)) ->
  dispatches cs n d.
Proof. intros K D p s; cbn; rewrite K; symmetry; exact (D (p, s)). Qed.

Lemma dispatch_both {A B Y : Set} cs n (l : term A Y) (r : term B Y) :
  dispatches cs (left_of n) l -> dispatches cs (right_of n) r -> dispatches cs n (copaired l r).
Proof. intros L R [a|b]; [apply L | apply R]. Qed.

Lemma rule_expand_catch {Y : Set} c cs (d : term Exceptions Y) :
  dispatches cs any_exception d ->
  equation c Strong (catch_core cs ∘ initial_term) (d ∘ untag any_exception).
Proof. intros D [[]|e] _ s; generalize (D e s); cbn; intros ->; apply same_refl. Qed.

Fixpoint throw_any {T : Set} (ns : exception_list T) (Y : Set) : term T Y :=
  match ns with
  | one_exception n => initial_term ∘ tag n
  | either_of l r => copaired (throw_any l Y) (throw_any r Y)
  end.
Fixpoint lookup_all {R : Set} (ls : location_list R) : term Unit R :=
  match ls with one_location l => lookup l | both_of l r => ⟨lookup_all l, lookup_all r⟩ end.
Fixpoint update_all {W : Set} (ls : location_list W) : term W Unit :=
  match ls with
  | one_location l => update l
  | both_of l r => terminal_term ∘ ⟨update_all l ∘ fst_term, update_all r ∘ snd_term⟩
  end.

Lemma throw_any_spec {T : Set} ns Y (t : T) s :
  throw_any ns Y (Returned t, s) = Finished (Raised (raise_any ns t), s).
Proof. induction ns; [reflexivity | destruct t; cbn; auto]. Qed.
Lemma lookup_all_spec {R : Set} (ls : location_list R) s :
  lookup_all ls (Returned tt, s) = Finished (Returned (get_all ls s), s).
Proof. induction ls as [| ? ? l L r R']; cbn; [| rewrite L; cbn; rewrite R']; reflexivity. Qed.
Lemma update_all_spec {W : Set} ls (w : W) s :
  update_all ls (Returned w, s) = Finished (Returned tt, put_all ls w s).
Proof.
  revert s; induction ls as [| ? ? l L r R]; intro s; [reflexivity |].
  cbn [update_all]; unfold_terms; repeat (cbn [and_then]; rewrite ?L, ?R); reflexivity.
Qed.

Section Expansions.
Context {X Y R W T : Set}.
Variables (rs : location_list R) (ws : location_list W) (ns : exception_list T).
Local Notation reading := ⟨id_term, lookup_all rs ∘ terminal_term⟩.
Local Notation writing := ⟨update_all ws ∘ snd_term, fst_term⟩.
Local Notation raising := (copaired id_term (throw_any ns Y)).

Ltac expansion m :=
  law; rewrite ?lookup_all_spec; run_all; try destruct (m _); run_all; rewrite ?update_all_spec;
  run_all; rewrite ?throw_any_spec; run_all.

Lemma rule_expand_throws (m : X -> Y + T) : op_throws ns m === raising ∘ lifted m.
Proof. expansion m. Qed.
Lemma rule_expand_reads (m : X * R -> Y) : op_reads rs m === lifted m ∘ reading.
Proof. expansion m. Qed.
Lemma rule_expand_reads_throws (m : X * R -> Y + T) :
  op_reads_throws rs ns m === raising ∘ lifted m ∘ reading.
Proof. expansion m. Qed.
Lemma rule_expand_reads_writes (m : X * R -> Y * W) :
  op_reads_writes rs ws m === snd_term ∘ writing ∘ lifted m ∘ reading.
Proof. expansion m. Qed.
Lemma rule_expand_reads_writes_throws (m : X * R -> (Y + T) * W) :
  op_reads_writes_throws rs ws ns m === raising ∘ snd_term ∘ writing ∘ lifted m ∘ reading.
Proof. expansion m. Qed.
End Expansions.

End Expansion.
