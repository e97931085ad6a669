(** * The laws of iteration *)

Section Iteration.
Context {M : Effects}.

Lemma loop_matched {X Y : Set} c (a b : term X (Y + X)) :
  equation c Strong a b ->
  forall x s, matched_by c eq (loop a (Returned x, s)) (loop b (Returned x, s)).
Proof.
  intros H x s n; revert x s; induction n as [n IH] using (well_founded_ind Nat.lt_wf_0).
  intros x s q L; destruct (ends_loop L) as (i & j & p & A & E & ->).
  destruct (proj1 (H (Returned x) I s) _ _ A) as (i' & ? & B & <- & I).
  enough (exists j' q', ends_after j' (copaired id_term (loop b) p) q' /\ q = q' /\
    (c = Counted -> j' = j))
    as (j' & q' & F & ? & J).
  { exists (S (i' + j')), q'; repeat split;
      [exact (ends_round B F) | easy | intro; now rewrite I, J]. }
  destruct p as [[[y|z]|e] t]; [| exact (IH j (fewer_rounds i j) z t q E) |]; now exists j, q.
Qed.

Lemma rule_loop {X Y : Set} c (a b : term X (Y + X)) :
  equation c Strong a b -> equation c Strong (loop a) (loop b).
Proof.
  intros H [x|e] _ s; [split; [now apply loop_matched |] | apply same_refl].
  intros n q E; destruct (loop_matched c b a (fun i => rule_sym _ _ _ _ i (H i)) x s n q E)
    as (m & ? & ? & <- & ?); now exists m, q.
Qed.

(** ** Unrolling *)

(** [g] ends as [f] does, but begins one round less. *)
Definition unrolls_to {X Y : Set} (f g : term X Y) : Prop :=
  forall x s, ends_alike Counted eq (f (Returned x, s)) (NextRound (g (Returned x, s))).

Lemma round_then {A B : Set} (d e : delayed A) (k : A -> delayed B) :
  ends_alike Counted eq d (NextRound e) ->
  ends_alike Counted eq (and_then d k) (NextRound (and_then e k)).
Proof.
  intro H; apply alike_sym, (alike_replace _ _ (and_then (NextRound e) k)).
  - intros [|n] b; cbn [ends_after and_then]; now rewrite ?ends_later.
  - apply alike_sym, (alike_after _ _ _ _ _ _ H); intros; apply alike_same.
Qed.

Section Unrolling.
Context {X Y Z : Set}.

Lemma unroll_loop (f : term X (Y + X)) : unrolls_to (loop f) (copaired id_term (loop f) ∘ f).
Proof.
  intros x s; eapply alike_replace, alike_same.
  intros [|n] q; cbn [ends_after loop ordinary]; now rewrite ?ends_iterated.
Qed.

Lemma unroll_inner (f f' : term X Y) (g : term Y Z) :
  unrolls_to f f' -> unrolls_to (g ∘ f) (g ∘ f').
Proof. intros H x s; apply round_then, H. Qed.

Lemma unroll_outer (g g' : term Y Z) (f : term X Y) :
  always_returns f -> unrolls_to g g' -> unrolls_to (g ∘ f) (g' ∘ f).
Proof.
  intros F H x s; unfold composed.
  destruct (run_finished F (Returned x) s) as ([[|] t] & -> & [] & _); apply H.
Qed.

Lemma unroll_left (f f' : term X Y) (g : term X Z) : unrolls_to f f' -> unrolls_to ⟨f, g⟩ ⟨f', g⟩.
Proof. intros H x s; apply round_then, H. Qed.

Lemma unroll_right (g g' : term X Z) (f : term X Y) :
  always_returns f -> unrolls_to g g' -> unrolls_to ⟨f, g⟩ ⟨f, g'⟩.
Proof.
  intros F H x s; cbn [paired ordinary].
  destruct (run_finished F (Returned x) s) as ([[|] t] & -> & [] & _).
  exact (round_then _ _ _ (H x t)).
Qed.
End Unrolling.

Lemma unroll_body {X Y : Set} (a a' : term X Y) k :
  unrolls_to a a' -> unrolls_to (try_core a k) (try_core a' k).
Proof. exact (unroll_inner a a' k). Qed.

Lemma unroll_catcher {X Y : Set} k k' (a : term X Y) :
  always_returns a -> unrolls_to k k' -> unrolls_to (try_core a k) (try_core a k').
Proof. exact (unroll_outer k k' a). Qed.

(** ** The rule (bisim) *)

Section Bisimulation.
Context {Y : Set}.

(** A side that is not unrolled goes on only to cut points at which it has a lower rank. *)
Record cut_point := {
  cut_source : Set;
  cut_left : term cut_source Y;
  cut_right : term cut_source Y;
  cut_invariant : term cut_source Bool;
  left_rank : N;
  right_rank : N }.

Variable cuts : table_of cut_point.

(** Three copairs with cut points at their leaves, and the greatest ranks of those. *)
Inductive leads_to : cut_point -> Prop :=
| to_cut_point p : leads_to (entry_at cuts p)
| to_either A l r u m n B l' r' u' m' n' :
    leads_to (Build_cut_point A l r u m n) -> leads_to (Build_cut_point B l' r' u' m' n') ->
    leads_to (Build_cut_point (A + B) (copaired l l') (copaired r r') (copaired u u')
                              (N.max m m') (N.max n n')).

Inductive goes_on {X : Set} (f : term X Y) (rank next : N) : term X Y -> Prop :=
| by_stuttering : N.ltb next rank = true -> goes_on f rank next f
| by_unrolling g : unrolls_to f g -> goes_on f rank next g.

Local Notation given t i := (agree Uncounted Strong t always_true i).

Inductive justified_cut (k : relation) : cut_point -> Prop :=
| cut_closes X l r t m n :
    (forall i, given t i -> agree Uncounted k l r i) ->
      justified_cut k (Build_cut_point X l r t m n)
| cut_steps X l r t m n l' r' Z nl nr nt m' n' (u : term X Z) :
    is_pure u -> leads_to (Build_cut_point Z nl nr nt m' n') ->
    goes_on l m m' l' -> goes_on r n n' r' ->
    (forall i, given t i -> agree Counted OnValues l' (nl ∘ u) i) ->
    (forall i, given t i -> agree Counted OnValues r' (nr ∘ u) i) ->
    (forall i, given t i -> given (nt ∘ u) i) ->
    justified_cut k (Build_cut_point X l r t m n).

(** The proof is the same from either side. *)
Definition near_side (left : bool) p := if left then cut_left p else cut_right p.
Definition near_rank (left : bool) p := if left then left_rank p else right_rank p.

(** Each run of one side that ends after [n] rounds is matched by the other side. *)
Definition simulated_at k left n p : Prop :=
  forall x, given (cut_invariant p) (Returned x) ->
  forall s q, ends_after n (near_side left p (Returned x, s)) q ->
  exists m q', ends_after m (near_side (negb left) p (Returned x, s)) q' /\ looks_same k q q'.

Lemma simulated_copairs k left n next :
  leads_to next ->
  (forall p, (near_rank left (entry_at cuts p) <= near_rank left next)%N ->
             simulated_at k left n (entry_at cuts p)) ->
  simulated_at k left n next.
Proof.
  induction 1 as [p | A l r u a b B l' r' u' a' b' _ L _ R]; intro H; [apply H, N.le_refl |].
  destruct left; intros [x|x]; [apply L | apply R | apply L | apply R];
    intros p K; apply H, (N.le_trans _ _ _ K); apply N.le_max_l || apply N.le_max_r.
Qed.

(** What one step does to the runs of a side. *)
Lemma step_runs {X Z : Set} {f f' rank next} {g : term Z Y} {u : term X Z} {x z s} :
  goes_on f rank next f' -> agree Counted OnValues f' (g ∘ u) (Returned x) ->
  u (Returned x, s) = Finished (Returned z, s) ->
  (forall n q, ends_after n (f (Returned x, s)) q ->
     exists m, ends_after m (g (Returned z, s)) q /\ (m < n \/ m = n /\ (next < rank)%N)) /\
  (forall m q, ends_after m (g (Returned z, s)) q -> ends_with (f (Returned x, s)) q).
Proof.
  intros G H U; specialize (H I s); unfold composed in H; rewrite U in H; destruct H as [L R].
  split; intros n q E.
  - destruct G as [K | f' K].
    + destruct (L n q E) as (m & ? & ? & <- & C); exists m; split; [easy |].
      right; split; [now apply C | now apply N.ltb_lt].
    + destruct (proj1 (K x s) n q E) as ([|n'] & ? & F & <- & C); [easy |].
      destruct (L n' q F) as (m & ? & ? & <- & C'); exists m; split; [easy |].
      left; rewrite C', <- C; auto.
  - destruct (R n q E) as (m & ? & F & -> & _), G as [_ | f' K]; [now exists m |].
    destruct (proj2 (K x s) (S m) q F) as (m' & ? & ? & -> & _); now exists m'.
Qed.

(** By induction on the rounds that are left, and then on the rank. *)
Lemma simulated_cuts k left :
  every_entry (justified_cut k) cuts -> forall n p, simulated_at k left n (entry_at cuts p).
Proof.
  intros J n; induction n as [n Fewer] using (well_founded_ind Nat.lt_wf_0).
  intro p; remember (near_rank left (entry_at cuts p)) as rank eqn:K; revert p K.
  induction rank as [rank Lower] using (well_founded_ind N.lt_wf_0); intro p.
  destruct (J p) as [X l r t a b H | X l r t a b l' r' Z nl nr nt a' b' u U T GL GR L R N];
    intros -> x G s q E; cbn [cut_source cut_invariant] in x, G.
  - specialize (H _ G I s); destruct left; [| apply same_sym in H];
      destruct (proj1 H n q E) as (m & q' & ? & ? & _); now exists m, q'.
  - destruct (run_pure U x s) as [z V].
    pose proof (guard_after nt always_true u _ _ V) as G'; lapply G'; clear G'; [intro G' |].
    2: { intros _ w; generalize (N _ G I w); unfold composed; now rewrite V. }
    destruct (step_runs GL (L _ G) (V s)) as [FL BL], (step_runs GR (R _ G) (V s)) as [FR BR].
    destruct left; [destruct (FL n q E) as (m & F & O) | destruct (FR n q E) as (m & F & O)];
      [pose (left := true) | pose (left := false)];
      (lapply (simulated_copairs k left m _ T);
       [intro S; destruct (S z G' s q F) as (m' & q' & F' & ?);
        (destruct (BR _ _ F') as [j] || destruct (BL _ _ F') as [j]); now exists j, q'
       | intros p' P; destruct O as [O | [-> O]];
         [exact (Fewer m O p') | exact (Lower _ (N.le_lt_trans _ _ _ P O) p' eq_refl)]]).
Qed.

Lemma rule_bisim k :
  negb (sees_incoming k) = true -> every_entry (justified_cut k) cuts ->
  let first := entry_at cuts AtRoot in
  forall i, given (cut_invariant first) i -> agree Uncounted k (cut_left first) (cut_right first) i.
Proof.
  intros K J first [x|e] G C s; [| now destruct k]; split; intros n q E;
    [destruct (simulated_cuts k true J n _ x G s q E) as (m & q' & ? & ?)
    | destruct (simulated_cuts k false J n _ x G s q E) as (m & q' & ? & ?)];
    exists m, q'; now destruct k.
Qed.
End Bisimulation.

End Iteration.
