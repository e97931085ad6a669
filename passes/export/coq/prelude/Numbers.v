(** * Facts about numbers, and the equations of the operators *)

Definition comparison_is (answer : bool) op (a b : N) : Prop :=
  match answer, op with
  | true, IsEqual | false, IsUnequal => a = b
  | true, IsUnequal | false, IsEqual => a <> b
  | true, IsLess | false, IsAtLeast => a < b
  | true, IsAtMost | false, IsGreater => a <= b
  | true, IsGreater | false, IsAtMost => a > b
  | true, IsAtLeast | false, IsLess => a >= b
  end%N.

Lemma compared_spec op a b : comparison_is (compared op a b) op a b.
Proof.
  destruct op; cbn;
    [destruct (N.eqb_spec a b) | destruct (N.eqb_spec a b) | destruct (N.ltb_spec a b)
    | destruct (N.leb_spec a b) | destruct (N.ltb_spec b a) | destruct (N.leb_spec b a)];
    cbn; auto using N.le_ge, N.lt_gt.
Qed.

Definition equal_numbers : equality_on N := Build_equality_on N N.eqb N.eqb_spec.

Definition equal_empties : equality_on Empty.
Proof. exists (fun _ _ => true); abstract (intros []). Defined.

Definition equal_units : equality_on Unit.
Proof. exists (fun _ _ => true); abstract (intros [] []; now left). Defined.

Definition equal_pairs {A B : Set} (p : equality_on A) (q : equality_on B) : equality_on (A * B).
Proof.
  exists (fun '(a, b) '(a', b') => if are_equal p a a' then are_equal q b b' else false).
  abstract (intros [a b] [a' b']; destruct (are_equal_spec _ p a a'), (are_equal_spec _ q b b');
            constructor; congruence).
Defined.

Definition equal_sums {A B : Set} (p : equality_on A) (q : equality_on B) : equality_on (A + B).
Proof.
  exists (fun x y => match x, y with
                     | inl a, inl a' => are_equal p a a' | inr b, inr b' => are_equal q b b'
                     | _, _ => false end).
  abstract (intros [a|b] [a'|b']; [destruct (are_equal_spec _ p a a') | | |
            destruct (are_equal_spec _ q b b')]; constructor; congruence).
Defined.

Section Numbers.
Context {M : Effects}.

Lemma found_true {op a b} {s : State} :
  (Returned (of_bool (compared op a b)), s) = (Returned (inl tt), s) -> comparison_is true op a b.
Proof. generalize (compared_spec op a b); destruct (compared op a b); easy. Qed.

Lemma found_false {op a b} {s : State} :
  (Returned (of_bool (compared op a b)), s) = (Returned (inr tt), s) -> comparison_is false op a b.
Proof. generalize (compared_spec op a b); destruct (compared op a b); easy. Qed.

Context {X : Set}.

(** ** The rule (trust) *)

Definition guard_met (u v : term X Bool) x s : Prop :=
  match u (Returned x, s), v (Returned x, s) with
  | Finished p, Finished q => p = q
  | _, _ => True
  end.

Lemma rule_trust (i : outcome X) :
  (forall x s, (forall u v, agree Uncounted Strong u v i -> guard_met u v x s) -> False) ->
  agree Uncounted Strong always_true always_false i.
Proof.
  intros H _ s; destruct i as [x|e]; [destruct (H x s) | apply same_refl].
  intros u v G; specialize (G I s); unfold guard_met; destruct (u _), (v _); try exact I.
  exact (finished_alike _ _ _ G).
Qed.

(** ** The rule (define) *)

Local Notation calculate op u v := (operator_term op ∘ ⟨u, v⟩).
Local Notation compare op u v := (comparator_term op ∘ ⟨u, v⟩).
Local Notation same q u v := (same_term q ∘ ⟨u, v⟩).
Local Notation numeral n := (value_term n%N ∘ terminal_term).

Definition gives_value {Y : Set} (u : term X Y) x s y :=
  u (Returned x, s) = Finished (Returned y, s).

Lemma gives_lifted {Y : Set} (f : X -> Y) x s : gives_value (lifted f) x s (f x).
Proof. reflexivity. Qed.

Lemma gives_composed {Y Z : Set} (f : Y -> Z) u x s y z :
  gives_value u x s y -> z = f y -> gives_value (lifted f ∘ u) x s z.
Proof. unfold gives_value, composed; now intros -> ->. Qed.

Lemma gives_paired {Y Z : Set} u v x s (y : Y) (z : Z) :
  gives_value u x s y -> gives_value v x s z -> gives_value ⟨u, v⟩ x s (y, z).
Proof. unfold gives_value; intros U V; cbn; rewrite U; cbn; now rewrite V. Qed.

Lemma gives_if {Y : Set} t u v x s b (y z : Y) :
  gives_value t x s (of_bool b) -> gives_value u x s y -> gives_value v x s z ->
  gives_value (if_term t u v) x s (if b then y else z).
Proof. unfold gives_value; intros T U V; unfold_terms; cbn; rewrite T; now destruct b. Qed.

Lemma gives_alike {Y : Set} u v x s (y z : Y) :
  gives_value u x s y -> gives_value v x s z -> y = z ->
  ends_alike Uncounted (looks_same Strong) (u (Returned x, s)) (v (Returned x, s)).
Proof. intros -> -> ->; apply same_refl. Qed.

Ltac find_value :=
  lazymatch goal with
  | |- gives_value (if_term _ _ _) _ _ _ => eapply gives_if; find_value
  | |- gives_value ⟨_, _⟩ _ _ _ => eapply gives_paired; find_value
  | |- gives_value (_ ∘ _) _ _ _ => eapply gives_composed; [find_value | cbv beta iota; reflexivity]
  | |- gives_value terminal_term _ _ _ => apply gives_lifted
  | E : forall t, ?u _ = _ |- gives_value ?u _ _ _ => apply E
  end.

(** Leaves an equation between the values of the two sides. *)
Ltac on_values :=
  intros; intros [x|?] _ s; [| try apply same_refl; run_all];
  repeat match goal with U : is_pure _ |- _ => destruct (run_pure U x s); clear U end;
  eapply gives_alike; [find_value | find_value | cbn [calculated compared]].

Section Operators.
Variables u v : term X N.

Lemma rule_define_pred : is_pure u -> pred_term ∘ u === calculate Minus u (numeral 1).
Proof. on_values; apply N.pred_sub. Qed.

Lemma rule_define_minus :
  is_pure u -> is_pure v ->
  calculate Plus (calculate Minus u v) v === if_term (compare IsAtMost v u) u v.
Proof.
  on_values; destruct (N.leb _ _) eqn:E; [now apply N.sub_add, N.leb_le |].
  now rewrite (proj2 (N.sub_0_le _ _)) by now apply N.lt_le_incl, N.leb_gt.
Qed.

Lemma rule_define_quotient :
  is_pure u -> is_pure v ->
  calculate Plus (calculate Times v (calculate Quotient u v)) (calculate Remainder u v) === u.
Proof. on_values; symmetry; apply N.div_mod'. Qed.

Lemma rule_define_remainder :
  is_pure u -> is_pure v ->
  if_term (compare IsLess (numeral 0) v) (compare IsLess (calculate Remainder u v) v)
          (compare IsEqual (calculate Quotient u v) (numeral 0)) === always_true.
Proof.
  on_values; match goal with |- context [N.div ?a ?b] => destruct b; [now destruct a |] end.
  now rewrite (proj2 (N.ltb_lt (N.modulo _ _) _)) by now apply N.mod_lt.
Qed.

Lemma rule_define_equal :
  is_pure u -> is_pure v ->
  compare IsEqual u v === if_term (compare IsAtMost u v) (compare IsAtMost v u) always_false.
Proof.
  on_values; match goal with |- context [N.eqb ?a ?b] =>
    unfold N.leb; rewrite N.eqb_compare, (N.compare_antisym a b); now destruct (N.compare a b) end.
Qed.

Lemma rule_define_unequal :
  is_pure u -> is_pure v ->
  compare IsUnequal u v === if_term (compare IsEqual u v) always_false always_true.
Proof. on_values; now destruct (N.eqb _ _). Qed.
End Operators.

Lemma rule_define_same {A : Set} q (u : term X A) : is_pure u -> same q u u === always_true.
Proof.
  on_values.
  match goal with |- context [are_equal q ?a _] => now destruct (are_equal_spec _ q a a) end.
Qed.

Section Parts.
Context {A B : Set}.
Variables (p : equality_on A) (q : equality_on B).

Lemma rule_define_pairs (u u' : term X A) (v v' : term X B) :
  is_pure u -> is_pure u' -> is_pure v -> is_pure v' ->
  same (equal_pairs p q) ⟨u, v⟩ ⟨u', v'⟩ === if_term (same p u u') (same q v v') always_false.
Proof. on_values; cbn; now destruct (are_equal p _ _). Qed.

Lemma rule_define_inl_inl (u v : term X A) :
  is_pure u -> is_pure v -> same (equal_sums p q) (inl_term ∘ u) (inl_term ∘ v) === same p u v.
Proof. now on_values. Qed.

Lemma rule_define_inr_inr (u v : term X B) :
  is_pure u -> is_pure v -> same (equal_sums p q) (inr_term ∘ u) (inr_term ∘ v) === same q u v.
Proof. now on_values. Qed.

Lemma rule_define_inl_inr (u : term X A) (v : term X B) :
  is_pure u -> is_pure v -> same (equal_sums p q) (inl_term ∘ u) (inr_term ∘ v) === always_false.
Proof. now on_values. Qed.

Lemma rule_define_inr_inl (u : term X B) (v : term X A) :
  is_pure u -> is_pure v -> same (equal_sums p q) (inr_term ∘ u) (inl_term ∘ v) === always_false.
Proof. now on_values. Qed.
End Parts.

End Numbers.

(** Runs the guards of a fact about numbers, leaving the arithmetic as it is written. *)
Ltac evaluate_guards :=
  cbv -[of_bool compared fst snd N.add N.sub N.mul N.div N.modulo N.succ N.pred].
