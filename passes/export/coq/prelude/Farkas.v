(** * The rule (linear)

    By reflection: Coq adds up the premises, with the multipliers that the step gives. *)

(** The coefficient of each variable. *)
Inductive linear_sum :=
| no_summand
| summands (here : N) (l r : linear_sum).

Section Sums.
Local Open Scope N_scope.

Fixpoint sum_value (value : table_path -> N) t : N :=
  match t with
  | no_summand => 0
  | summands k l r => k * value AtRoot + sum_value (fun p => value (ToLeft p)) l
                                       + sum_value (fun p => value (ToRight p)) r
  end.

Definition sum_parts t :=
  match t with no_summand => (0, no_summand, no_summand) | summands k l r => (k, l, r) end.

Fixpoint add_summand k p t : linear_sum :=
  let '(here, l, r) := sum_parts t in
  match p with
  | AtRoot => summands (k + here) l r
  | ToLeft p => summands here (add_summand k p l) r
  | ToRight p => summands here l (add_summand k p r)
  end.

Fixpoint sum_at_most t t' : bool :=
  match t with
  | no_summand => true
  | summands k l r =>
      let '(k', l', r') := sum_parts t' in (k <=? k') && sum_at_most l l' && sum_at_most r r'
  end.

Lemma sum_parts_spec value t :
  sum_value value t = let '(k, l, r) := sum_parts t in sum_value value (summands k l r).
Proof. now destruct t. Qed.

Lemma add_summand_spec k p : forall value t,
  sum_value value (add_summand k p t) = k * value p + sum_value value t.
Proof.
  induction p as [|p IH|p IH]; intros value t; rewrite (sum_parts_spec value t); cbn [add_summand];
    destruct (sum_parts t) as [[here l] r]; cbn [sum_value].
  - now rewrite N.mul_add_distr_r, !N.add_assoc.
  - now rewrite IH, (N.add_shuffle3 (here * _)), !N.add_assoc.
  - now rewrite IH, N.add_shuffle3.
Qed.

Lemma sum_at_most_spec t :
  forall value t', sum_at_most t t' = true -> sum_value value t <= sum_value value t'.
Proof.
  induction t as [|k l L r R]; intros value t'; [intro; apply N.le_0_l |].
  rewrite (sum_parts_spec value t'); cbn [sum_at_most]; destruct (sum_parts t') as [[k' l'] r'].
  intros [[K%N.leb_le ?]%andb_prop ?]%andb_prop; cbn [sum_value].
  auto using N.add_le_mono, N.mul_le_mono_r.
Qed.
End Sums.

Section Farkas.
Context {M : Effects} {X : Set}.
Local Open Scope N_scope.

Inductive pure_term (Y : Set) :=
| known_pure (u : term X Y) (U : is_pure u).
Definition pure_part {Y} (u : pure_term Y) : term X Y := let (u, _) := u in u.

Inductive linear_form :=
| form_variable (p : table_path)
| form_numeral (n : N) (u : pure_term Unit)
| form_succ (a : linear_form)
| form_plus (a b : linear_form)
| form_scaled (n : N) (u : pure_term Unit) (a : linear_form)
| form_times (a : linear_form) (n : N) (u : pure_term Unit).

(** The premises, each with its multiplier. *)
Inductive linear_facts :=
| no_more_facts
| fact_equates (k : N) (a b : linear_form) (rest : linear_facts)
| fact_compares (k : N) (answer : bool) (op : comparator) (a b : linear_form) (rest : linear_facts).

(** In a sum, the constant is at the root and the variables are to its left. *)
Fixpoint add_form k a t : linear_sum :=
  match a with
  | form_variable p => add_summand k (ToLeft p) t
  | form_numeral n _ => add_summand (k * n) AtRoot t
  | form_succ a => add_summand k AtRoot (add_form k a t)
  | form_plus a b => add_form k a (add_form k b t)
  | form_scaled n _ a | form_times a n _ => add_form (k * n) a t
  end.

(** Whether the facts contradict [less <= more]. A disequality is tried both ways round, and the
    equations after it are turned round with it. *)
Fixpoint are_absurd facts (turned : bool) less more : bool :=
  match facts with
  | no_more_facts => sum_at_most (add_summand 1 AtRoot more) less
  | fact_equates k a b rest =>
      if turned then are_absurd rest true (add_form k a less) (add_form k b more)
      else are_absurd rest false (add_form k b less) (add_form k a more)
  | fact_compares k answer op a b rest =>
      let at_most a b turned := are_absurd rest turned (add_form k a less) (add_form k b more) in
      match answer, op with
      | true, IsEqual | false, IsUnequal => false
      | true, IsUnequal | false, IsEqual =>
          at_most (form_succ a) b true && at_most (form_succ b) a false
      | true, IsLess | false, IsAtLeast => at_most (form_succ a) b turned
      | true, IsAtMost | false, IsGreater => at_most a b turned
      | true, IsGreater | false, IsAtMost => at_most (form_succ b) a turned
      | true, IsAtLeast | false, IsLess => at_most b a turned
      end
  end.

Variable variables : table_of (pure_term N).

Fixpoint form_term a : term X N :=
  match a with
  | form_variable p => pure_part (entry_at variables p)
  | form_numeral n u => value_term n ∘ pure_part u
  | form_succ a => succ_term ∘ form_term a
  | form_plus a b => operator_term Plus ∘ ⟨form_term a, form_term b⟩
  | form_scaled n u a => operator_term Times ∘ ⟨value_term n ∘ pure_part u, form_term a⟩
  | form_times a n u => operator_term Times ∘ ⟨form_term a, value_term n ∘ pure_part u⟩
  end.

Fixpoint facts_imply facts i (goal : Prop) : Prop :=
  match facts with
  | no_more_facts => goal
  | fact_equates _ a b rest =>
      agree Uncounted Strong (form_term a) (form_term b) i -> facts_imply rest i goal
  | fact_compares _ answer op a b rest =>
      agree Uncounted Strong (comparator_term op ∘ ⟨form_term a, form_term b⟩)
            (if answer then always_true else always_false) i -> facts_imply rest i goal
  end.

Fixpoint facts_hold facts i : Prop :=
  match facts with
  | no_more_facts => True
  | fact_equates _ a b rest =>
      agree Uncounted Strong (form_term a) (form_term b) i /\ facts_hold rest i
  | fact_compares _ answer op a b rest =>
      agree Uncounted Strong (comparator_term op ∘ ⟨form_term a, form_term b⟩)
            (if answer then always_true else always_false) i /\ facts_hold rest i
  end.

Section AtInput.
Variables (x : X) (s : State).

Definition pure_value {Y} (u : pure_term Y) : Y := let (_, U) := u in proj1_sig (run_pure U x s).
Lemma pure_value_spec {Y} (u : pure_term Y) :
  pure_part u (Returned x, s) = Finished (Returned (pure_value u), s).
Proof. destruct u as [u U]; exact (proj2_sig (run_pure U x s) s). Qed.

Let value p := match p with ToLeft p => pure_value (entry_at variables p) | _ => 1 end.

Lemma add_form_spec a : exists n,
  form_term a (Returned x, s) = Finished (Returned n, s) /\
  forall k t, sum_value value (add_form k a t) = k * n + sum_value value t.
Proof.
  induction a as [p | n u | a (n & E & S) | a (n & E & S) b (m & F & T) | n u a (m & E & S)
                 | a (m & E & S) n u];
    [exists (value (ToLeft p)) | exists n | exists (N.succ n) | exists (n + m) | exists (n * m)
    | exists (m * n)]; cbn [form_term add_form];
    (split; [unfold_terms; repeat (rewrite ?pure_value_spec, ?E, ?F; cbn [and_then]); reflexivity
            | intros k t; rewrite ?add_summand_spec, ?S, ?T; cbn [value]]).
  - reflexivity.
  - now rewrite N.mul_1_r.
  - now rewrite N.mul_1_r, N.mul_succ_r, N.add_assoc, (N.add_comm k).
  - now rewrite N.mul_add_distr_l, N.add_assoc.
  - now rewrite N.mul_assoc.
  - now rewrite (N.mul_comm m), N.mul_assoc.
Qed.

Lemma are_absurd_spec facts : forall turned less more,
  facts_hold facts (Returned x) -> sum_value value less <= sum_value value more ->
  are_absurd facts turned less more = true -> False.
Proof.
  induction facts as [| k a b rest IH | k answer op a b rest IH]; intros turned less more.
  1: { intros _ L A%(sum_at_most_spec _ value); rewrite add_summand_spec, N.add_1_l in A.
       exact (N.nle_succ_diag_l _ (N.le_trans _ _ _ A L)). }
  all: intros [H R] L; specialize (H I s).
  all: destruct (add_form_spec a) as (n & E & A), (add_form_spec b) as (m & F & B).
  - rewrite E, F in H; apply finished_alike in H; injection H as <-.
    destruct turned; apply (IH _ _ _ R); rewrite A, B; now apply N.add_le_mono_l.
  - assert (comparison_is answer op n m) as C.
    { revert H; unfold_terms; rewrite E; cbn [and_then]; rewrite F; intro H.
      destruct answer; apply finished_alike in H; [exact (found_true H) | exact (found_false H)]. }
    assert (forall y z, y < z -> forall t, k * 1 + (k * y + t) <= k * z + t) as Less.
    { intros y z O t; rewrite N.add_assoc, <- N.mul_add_distr_l, N.add_1_l.
      now apply N.add_le_mono_r, N.mul_le_mono_l, N.le_succ_l. }
    assert (forall y z, y < z -> k * 1 + (k * y + sum_value value less) <=
      k * z + sum_value value more)
      by (intros y z O; apply (N.le_trans _ _ _ (Less y z O _)), N.add_le_mono_l, L).
    destruct answer, op; cbn [are_absurd comparison_is] in C |- *; try discriminate;
      try (intros [P Q]%andb_prop; apply N.lt_gt_cases in C as [C|C]; [revert P | revert Q]);
      apply (IH _ _ _ R); cbn [add_form]; rewrite ?add_summand_spec, A, B;
      auto using N.gt_lt, N.ge_le, N.add_le_mono, N.mul_le_mono_l.
Qed.
End AtInput.

Lemma rule_linear facts i :
  are_absurd facts false no_summand no_summand = true ->
  facts_imply facts i (agree Uncounted Strong always_true always_false i).
Proof.
  intro A.
  enough (forall goal : Prop, (facts_hold facts i -> goal) -> facts_imply facts i goal) as K.
  - apply K; intros H _ s; destruct i as [x|e]; [| apply same_refl].
    destruct (are_absurd_spec x s _ _ _ _ H (N.le_refl _) A).
  - clear A; induction facts; cbn; auto.
Qed.

End Farkas.
