(** * The rules

    One whose conclusion can hold a loop is proved with the count of rounds, and without. *)

(** A side condition [P] that is waived where [b] holds. *)
Definition unless (b : bool) (P : Prop) : Prop := if b then True else P.
Definition waived : True := I.
Definition evident : true = true := eq_refl.

Section Rules.
Context {M : Effects} {W X Y Z : Set}.
Variable c : counting.
Local Infix "≡" := (equation c Strong) (at level 70).
Local Notation guard := (agree Uncounted Strong).

Lemma without_count r (f g : term X Y) i : agree Counted r f g i -> agree Uncounted r f g i.
Proof. intros H C s; exact (alike_uncounted (H C s)). Qed.

Lemma with_count r (f g : term X Y) i :
  decorated Catcher Modifier NoLoops f -> decorated Catcher Modifier NoLoops g ->
  agree Uncounted r f g i -> agree Counted r f g i.
Proof.
  intros F G H C s; generalize (H C s).
  destruct (run_finished F i s) as (? & -> & _), (run_finished G i s) as (? & -> & _).
  intro E; apply finished_alike in E; now apply alike_finished.
Qed.

(** ** Equational logic *)

Lemma rule_refl (f : term X Y) : f ≡ f.
Proof. intros i _ s; apply same_refl. Qed.

Lemma rule_sym r (f g : term X Y) i : agree c r f g i -> agree c r g f i.
Proof. intros H C s; apply same_sym, H, C. Qed.

Lemma rule_trans r (f g h : term X Y) i : agree c r f g i -> agree c r g h i -> agree c r f h i.
Proof.
  intros H K C s; destruct (H C s) as [A A'], (K C s) as [B B'].
  split; [refine (matched_trans _ A B) | refine (matched_trans _ B' A')];
    unfold looks_same; destruct (sees_state r); congruence.
Qed.

Lemma rule_subs r (f g : term Y Z) (h : term X Y) :
  unless (sees_incoming r) (no_exceptions h) -> equation c r f g -> equation c r (f ∘ h) (g ∘ h).
Proof.
  intros D H i C s; apply (alike_after _ _ _ _ _ _ (alike_same _)).
  intros n [[y|e] t] E; apply H; [easy |].
  destruct (sees_incoming r), i; try easy; destruct (run_looping D E) as [[] _].
Qed.

Lemma rule_subs_guarded r (f g : term Y Z) (h : term X Y) i :
  is_pure h -> (forall o, (forall s, h (i, s) = Finished (o, s)) -> agree c r f g o) ->
  agree c r (f ∘ h) (g ∘ h) i.
Proof.
  intros D H C s; destruct (run_finished D i s) as ([o ?] & _ & P & _ & E).
  unfold composed; rewrite E; apply (H o E); now destruct i, o.
Qed.

Lemma guard_after (u v : term Y Z) (h : term X Y) i o :
  (forall s, h (i, s) = Finished (o, s)) -> guard (u ∘ h) (v ∘ h) i -> guard u v o.
Proof. intros E H _ s; generalize (H ltac:(now destruct i) s); unfold composed; now rewrite E. Qed.

Lemma rule_repl r (h : term Y Z) (f g : term X Y) i :
  unless (sees_state r) (no_state h) -> agree c r f g i -> agree c r (h ∘ f) (h ∘ g) i.
Proof.
  intros D H C s; apply (alike_then (H C s)); intros _ _ [o t] [o' t'] _ _.
  unfold looks_same; destruct (sees_state r); cbn [fst]; intros <-;
    [apply alike_same | exact (run_stateless _ _ _ _ D)].
Qed.

Lemma rule_assoc (h : term Y Z) (g : term X Y) (f : term W X) : (h ∘ g) ∘ f ≡ h ∘ g ∘ f.
Proof. intros i _ s; apply same_sym, alike_assoc, same_refl. Qed.

Lemma rule_id_after (f : term X Y) : id_term ∘ f ≡ f.
Proof. law. Qed.

Lemma rule_id_before (f : term X Y) : f ∘ id_term ≡ f.
Proof. law. Qed.

Lemma rule_initial (u : term Empty Y) : is_pure u -> u === initial_term.
Proof. intros U [[]|e] _ s; run_all. Qed.

Lemma rule_unit (u : term X Unit) : is_pure u -> u === terminal_term.
Proof. law. Qed.

Lemma rule_to_weak r r' (f g : term X Y) i :
  andb (implb (sees_incoming r') (sees_incoming r)) (implb (sees_state r') (sees_state r)) = true ->
  agree c r f g i -> agree c r' f g i.
Proof.
  intros L H C s; eapply alike_change; [apply H | intros _ _ a b _ _];
    destruct r, r'; try discriminate L; destruct i; cbn in *; congruence || easy.
Qed.

Lemma rule_unfold (d body : term X Y) : d = body -> d ≡ body.
Proof. intros <-; apply rule_refl. Qed.

(** ** The programmers' language *)

Definition handled_by (cs : list (clause Y)) (n : exception W) (b : term W Y) :=
  forall p, handler_for cs (raise_as n p) = Some (run_on b p).
Definition not_handled (cs : list (clause Y)) (n : exception W) :=
  forall p, handler_for cs (raise_as n p) = None.

Lemma rule_initial1 (a : term Empty Y) : no_catcher a -> a ≡ initial_term.
Proof. intros A [[]|e] _ s; run_all. Qed.

Lemma rule_propagate (a : term X Y) (n : exception W) : no_catcher a -> a ∘ throw n ≡ throw n.
Proof. law. Qed.

Lemma rule_recover (n : exception W) (u v : term X W) :
  is_pure u -> is_pure v -> @throw M W Y n ∘ u === throw n ∘ v -> u === v.
Proof.
  intros U V H [x|e] _ s; [generalize (H (Returned x) I s); unfold composed | run_all].
  destruct (run_pure U x s) as [a ->], (run_pure V x s) as [b ->].
  intro E; apply finished_alike in E; apply alike_finished.
  generalize (match_raise _ n a), (match_raise _ n b); cbn in *; congruence.
Qed.

Lemma rule_try (a b : term X Y) cs : a ≡ b -> try a cs ≡ try b cs.
Proof.
  intros H [x|e] C s; [apply (alike_after _ _ _ _ _ _ (H (Returned x) C s)); intros |];
    apply same_refl.
Qed.

Lemma rule_try0 (u : term X Y) cs : no_exceptions u -> try u cs ≡ u.
Proof. law. Qed.

Lemma rule_try1 n (u : term X W) cs b :
  handled_by cs n b -> no_exceptions u -> no_catcher b -> try (throw n ∘ u) cs ≡ b ∘ u.
Proof. intro K; law; rewrite K; run_all. Qed.

Lemma rule_try2 n (u : term X W) cs :
  not_handled cs n -> no_exceptions u -> try (throw n ∘ u) cs ≡ throw n ∘ u.
Proof. intro K; law; rewrite K; run_all. Qed.

Lemma rule_lower_throw (n : exception W) : @throw M W Y n === initial_term ∘ tag n.
Proof. law. Qed.

Lemma rule_lower_try (a : term X Y) cs : try a cs ≡ try_core a (catch_core cs).
Proof. apply rule_refl. Qed.

(** ** The core language *)

Definition is_empty (A : Set) : Prop := A -> False.

Lemma rule_empty_weak (f g : term X Y) : is_empty X -> equation c OnValues f g.
Proof. intros H [x|e]; [destruct (H x) | discriminate]. Qed.

Lemma rule_ax (n : exception W) : equation Uncounted OnValues (untag n ∘ tag n) id_term.
Proof. law; now rewrite match_raise. Qed.

Lemma rule_ax_other (caught : exception Y) (thrown : exception X) :
  (forall p, match_as caught (raise_as thrown p) = None) ->
  equation Uncounted OnValues (untag caught ∘ tag thrown) (initial_term ∘ tag thrown).
Proof. intro K; law; now rewrite K. Qed.

Lemma rule_eq1 r (f g : term X Y) i :
  no_catcher f -> no_catcher g -> agree c r f g i ->
  agree c (if sees_state r then Strong else OnResults) f g i.
Proof. intros F G H _ s; destruct i; [destruct r; exact (H I s) | run_all]. Qed.

Lemma rule_eq2 (f g : term X Y) :
  equation c OnValues f g -> f ∘ initial_term ≡ g ∘ initial_term -> f ≡ g.
Proof. intros V E [x|e] _; [exact (V (Returned x) I) | exact (E (Raised e) eq_refl)]. Qed.

Definition agree_on_name (f g : term Empty Y) {P : Set} (n : exception P) :=
  equation c OnValues (f ∘ tag n) (g ∘ tag n).

Lemma on_both_names f g (n : exception (W + X)) :
  agree_on_name f g (left_of n) -> agree_on_name f g (right_of n) -> agree_on_name f g n.
Proof. intros L R [[p|p]|e]; [exact (L (Returned p)) | exact (R (Returned p)) | discriminate]. Qed.

Lemma rule_eq3 f g : agree_on_name f g any_exception -> f ≡ g.
Proof. intros H [[]|e] _; exact (H (Returned e) I). Qed.

Lemma rule_catch_value (cs : list (clause Y)) : equation c OnValues (catch_core cs) id_term.
Proof. law. Qed.

Lemma rule_catch n (b : term W Y) :
  no_catcher b -> catch_core (cons (catch n b) nil) ∘ initial_term ≡ b ∘ untag n.
Proof. intros B [[]|e] _ s; cbn; destruct (match_as n e); run_all. Qed.

Lemma rule_catch_name cs n b :
  handled_by cs n b -> equation c OnValues (catch_core cs ∘ initial_term ∘ tag n) b.
Proof. intro K; law; rewrite K; run_all. Qed.

Lemma rule_catch_other cs n :
  not_handled cs n ->
  equation c OnValues (catch_core cs ∘ initial_term ∘ tag n) (initial_term ∘ tag n).
Proof. intro K; law; rewrite K; run_all. Qed.

Lemma rule_try_core (a : term X Y) k : equation c OnValues (try_core a k) (k ∘ a).
Proof. law. Qed.

(** ** State *)

Lemma rule_unit_weak (f : term X Unit) :
  always_returns f -> equation Uncounted OnResults f terminal_term.
Proof. law. Qed.

Lemma rule_state_ax (l : location W) : equation Uncounted OnResults (lookup l ∘ update l) id_term.
Proof. law; now rewrite get_put. Qed.

Lemma rule_state_ax_other (read : location Y) (written : location X) :
  (forall p, get_at read (put_at written (fst p) (snd p)) = get_at read (snd p)) ->
  equation Uncounted OnResults (lookup read ∘ update written) (lookup read ∘ terminal_term).
Proof. intros K [x|e] _ s; run_all; exact (f_equal Returned (K (x, s))). Qed.

Lemma rule_state_eq1 r (f g : term X Y) i :
  no_modifier f -> no_modifier g -> agree c r f g i ->
  agree c (if sees_incoming r then Strong else OnValues) f g i.
Proof.
  intros F G H; destruct r; try exact H; intros C s; apply (alike_change (H C s));
    intros n m [o t] [o' t'] D E; destruct (run_looping F D), (run_looping G E); cbn; congruence.
Qed.

Lemma rule_state_eq2 (f g : term X Y) :
  equation c OnResults f g -> terminal_term ∘ f ≡ terminal_term ∘ g -> f ≡ g.
Proof.
  intros R S i C s; apply (alike_change (R i C s)); intros n m [o t] [o' t'] D E; cbn; intros <-.
  assert (exists z, forall u, ends_after O (terminal_term (o, u)) (z, u)) as [z T]
    by (destruct o; eexists; reflexivity).
  now injection (alike_ends (S i C s) (ends_in_turn D (T t)) (ends_in_turn E (T t'))) as <-.
Qed.

Definition agree_on_location (f g : term X Unit) {V : Set} (l : location V) :=
  equation Uncounted OnResults (lookup l ∘ f) (lookup l ∘ g).

Lemma on_both_locations f g :
  always_returns f -> always_returns g -> forall l : location (Y * Z),
  agree_on_location f g (fst_of l) -> agree_on_location f g (snd_of l) -> agree_on_location f g l.
Proof.
  intros F G l L R [x|e] C s; [| run_all]; generalize (L (Returned x) C s), (R (Returned x) C s);
    unfold composed.
  destruct (run_finished F (Returned x) s) as ([[|] t] & -> & [] & _).
  destruct (run_finished G (Returned x) s) as ([[|] t'] & -> & [] & _).
  intros A B; apply finished_alike in A, B; apply alike_finished; cbn in *.
  destruct (get_at l t), (get_at l t'); cbn in *; congruence.
Qed.

Lemma rule_state_eq3 f g :
  always_returns f -> always_returns g -> agree_on_location f g whole_state -> f === g.
Proof.
  intros F G H [x|e] C s; [| run_all]; generalize (H (Returned x) C s); unfold composed.
  destruct (run_finished F (Returned x) s) as ([[[]|] t] & -> & [] & _).
  destruct (run_finished G (Returned x) s) as ([[[]|] t'] & -> & [] & _).
  intro E; apply finished_alike in E; apply alike_finished; cbn in *; congruence.
Qed.

(** ** Products *)

Lemma rule_pair (a a' : term X Y) (b b' : term X Z) i :
  agree c Strong a a' i -> agree c Strong b b' i -> agree c Strong ⟨a, b⟩ ⟨a', b'⟩ i.
Proof.
  intros A B _ s; destruct i; [apply (alike_after _ _ _ _ _ _ (A I s)) | apply same_refl].
  intros _ [[|] t] _; [apply (alike_after _ _ _ _ _ _ (B I t)); intros |]; apply same_refl.
Qed.

Lemma rule_pair_subs (a : term X Y) (b : term X Z) (u : term W X) :
  is_pure u -> ⟨a, b⟩ ∘ u ≡ ⟨a ∘ u, b ∘ u⟩.
Proof. law. Qed.

Lemma rule_pair_eta : ⟨@fst_term M X Y, snd_term⟩ === id_term.
Proof. intros [[]|e] _ s; apply same_refl. Qed.

Lemma rule_fst (a : term X Y) (b : term X Z) : no_catcher a -> is_quiet b -> fst_term ∘ ⟨a, b⟩ ≡ a.
Proof. law. Qed.

Lemma rule_snd (a : term X Y) (b : term X Z) : is_quiet a -> no_catcher b -> a ;; b ≡ b.
Proof. law. Qed.

Lemma rule_snd_weak (a : term X Y) (b : term X Z) :
  always_returns a -> decorated Propagator NoState MayLoop b -> equation c OnResults (a ;; b) b.
Proof.
  intros A B; law; apply same_sym, alike_return, (alike_then (run_stateless _ _ _ _ B)).
  intros _ _ [o ?] [? ?] _ _; cbn [fst]; intros <-; run_all.
Qed.

Lemma rule_seq (b : term Y Z) (a : term X W) (f : term X Y) :
  no_catcher b -> b ∘ (a ;; f) ≡ a ;; b ∘ f.
Proof. law. Qed.

Lemma rule_float_left (a : term X W) (f : term X Y) (g : term X Z) : ⟨a ;; f, g⟩ ≡ a ;; ⟨f, g⟩.
Proof. law. Qed.

Lemma rule_float_right (u : term X Y) (a : term X W) (g : term X Z) :
  is_pure u -> ⟨u, a ;; g⟩ ≡ a ;; ⟨u, g⟩.
Proof. law. Qed.

Lemma rule_abort_left (a : term X Empty) (b : term X Z) :
  no_catcher a -> ⟨@initial_term M Y ∘ a, b⟩ ≡ initial_term ∘ a.
Proof. law; easy. Qed.

Lemma rule_abort_right (u : term X Z) (a : term X Empty) :
  is_pure u -> no_catcher a -> ⟨u, @initial_term M Y ∘ a⟩ ≡ initial_term ∘ a.
Proof. law; easy. Qed.

(** ** Sums *)

Lemma rule_inl (a : term X Z) (b : term Y Z) : no_catcher a -> copaired a b ∘ inl_term ≡ a.
Proof. law. Qed.

Lemma rule_inr (a : term X Z) (b : term Y Z) : no_catcher b -> copaired a b ∘ inr_term ≡ b.
Proof. law. Qed.

Lemma rule_sum r (f g : term (X + Y) Z) :
  equation c r (f ∘ inl_term) (g ∘ inl_term) -> equation c r (f ∘ inr_term) (g ∘ inr_term) ->
  equation c r f g.
Proof.
  intros L R [[x|y]|e]; [exact (L (Returned x)) | exact (R (Returned y)) | exact (L (Raised e))].
Qed.

Lemma rule_dist_left (a : term X W) (b : term X Z) :
  dist_term ∘ ⟨a, @inl_term M Z Y ∘ b⟩ ≡ inl_term ∘ ⟨a, b⟩.
Proof. law. Qed.

Lemma rule_dist_right (a : term X W) (b : term X Z) :
  dist_term ∘ ⟨a, @inr_term M Y Z ∘ b⟩ ≡ inr_term ∘ ⟨a, b⟩.
Proof. law. Qed.

(** ** Case analysis. The rule (guard) is the use of a hypothesis, and (resolve) repeats (cases). *)

Lemma rule_cut (u v : term X Z) i r (f g : term X Y) :
  guard u v i -> (guard u v i -> agree c r f g i) -> agree c r f g i.
Proof. auto. Qed.

Lemma rule_cases r (f g : term X Y) (u : term X Bool) i :
  is_pure u -> (guard u always_true i -> agree c r f g i) ->
  (guard u always_false i -> agree c r f g i) -> agree c r f g i.
Proof.
  intros U T F C s; destruct i as [x|e]; [destruct (run_pure U x s) as [[[]|[]] E] |];
    [apply T | apply F | apply T]; try exact C; intros _ t; run_all.
Qed.

Lemma test_gives {u : term X Bool} {v b x} :
  is_pure u -> (forall s, v (Returned x, s) = Finished (Returned b, s)) -> guard u v (Returned x) ->
  forall s, u (Returned x, s) = Finished (Returned b, s).
Proof.
  intros U V H s; generalize (H I s); rewrite V; destruct (run_pure U x s) as [? ->].
  intro E; apply finished_alike in E; now rewrite E.
Qed.

Lemma rule_if_true t (u v : term X Y) i :
  is_pure t -> is_pure u -> guard t always_true i -> guard (if_term t u v) u i.
Proof.
  intros T U H _ s; destruct i; [pose proof (test_gives T (fun _ => eq_refl) H) |]; run_all.
Qed.

Lemma rule_if_false t (u v : term X Y) i :
  is_pure t -> is_pure v -> guard t always_false i -> guard (if_term t u v) v i.
Proof.
  intros T V H _ s; destruct i; [pose proof (test_gives T (fun _ => eq_refl) H) |]; run_all.
Qed.

Lemma rule_absurd (f g : term X Y) i : guard always_true always_false i -> agree c OnValues f g i.
Proof. intros H C s; destruct i; [| easy]; specialize (H I s); now apply finished_alike in H. Qed.

Lemma rule_equal q (u v : term X Y) i :
  is_pure u -> is_pure v -> guard (same_term q ∘ ⟨u, v⟩) always_true i -> guard u v i.
Proof.
  intros U V H C s; destruct i as [x|]; [generalize (H C s); unfold_terms | run_all].
  destruct (run_pure U x s) as [a ->]; cbn [and_then]; destruct (run_pure V x s) as [b ->].
  intro E; apply finished_alike in E; apply alike_finished; cbn in *.
  destruct (are_equal_spec _ q a b); [congruence | easy].
Qed.

End Rules.

Lemma empty_is_empty : is_empty Empty.
Proof. intros []. Qed.
Lemma empty_sum {A B : Set} : is_empty A -> is_empty B -> is_empty (A + B).
Proof. intros L R [a|b]; auto. Qed.
Lemma empty_fst {A : Set} (B : Set) : is_empty A -> is_empty (A * B).
Proof. intros L [a b]; auto. Qed.
Lemma empty_snd (A : Set) {B : Set} : is_empty B -> is_empty (A * B).
Proof. intros R [a b]; auto. Qed.

(** For (compute), and for (expand) on a name. *)
Ltac by_computation :=
  lazymatch goal with
  | |- @equation _ Unit _ _ _ _ _ => intros [[]|?]
  | _ => intros [?|?]
  end; intros _ ?; apply alike_finished; reflexivity.
(** For side conditions on names. *)
Notation by_evaluation := (fun _ => eq_refl) (only parsing).
