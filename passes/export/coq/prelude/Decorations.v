(** * Decorations *)

Section Decorations.
Context {M : Effects}.

Definition passes_on {X Y : Set} (f : term X Y) :=
  forall e s, f (Raised e, s) = Finished (Raised e, s).

Definition may_give {X Y : Set} e (i : outcome X) (o : outcome Y) : Prop :=
  match e, i, o with NoExceptions, Returned _, Raised _ => False | _, _, _ => True end.

(** [m] is a run from each state, and [P] holds of its outcomes. *)
Definition behaves_as {Y : Set} (P : outcome Y -> Prop) s l m : Prop :=
  (forall (t : State) n o t', ends_after n (m t) (o, t') ->
     P o /\ (s <> Modifier -> t' = t) /\ (s = NoState -> forall u, ends_after n (m u) (o, u))) /\
  (l = NoLoops -> forall t, is_finished (m t)).

Definition decorated {X Y : Set} e s l (f : term X Y) : Prop :=
  (e <> Catcher -> passes_on f) /\ forall i, behaves_as (may_give e i) s l (fun t => f (i, t)).

(** ** What a decoration says of a run *)

Section Runs.
Context {X Y : Set} {f : term X Y}.

Lemma run_raised {e s l} : decorated e s l f -> e <> Catcher -> passes_on f.
Proof. intros [D _]; exact D. Qed.

Lemma run_looping {e s l i t n o t'} :
  decorated e s l f -> ends_after n (f (i, t)) (o, t') ->
  may_give e i o /\ match s with Modifier => True | _ => t' = t end.
Proof.
  intros [_ D] E; destruct (proj1 (D i) _ _ _ _ E) as (? & K & _); split; [easy |].
  destruct s; try apply K; easy.
Qed.

Lemma run_finished {e s} (D : decorated e s NoLoops f) i t :
  {q | f (i, t) = Finished q /\ may_give e i (fst q) /\
       match s with
       | NoState => snd q = t /\ forall u, f (i, u) = Finished (fst q, u)
       | Accessor => snd q = t
       | Modifier => True
       end}.
Proof.
  destruct D as [_ D], (D i) as [B F]; specialize (F eq_refl t); specialize (B t O).
  destruct (f (i, t)) as [[o t']|]; [exists (o, t') | destruct F].
  destruct (B o t' eq_refl) as (? & K & U); repeat split; [easy |].
  destruct s; repeat split; try (now apply K); intro u; now apply ends_at_once, U.
Qed.

Lemma run_stateless {e l} c i t u :
  decorated e NoState l f -> ends_alike c (fun p q => fst p = fst q) (f (i, t)) (f (i, u)).
Proof.
  intros [_ D]; split; intros n [o ?] E; destruct (proj1 (D i) _ _ _ _ E) as (_ & _ & U);
    eexists n, (o, _); now eauto.
Qed.
End Runs.

(** ** The decoration of each form *)

Section Behaviour.
Context {X Y : Set} {s : state_decoration} {l : loop_decoration}.

Lemma behaves_finished (P : outcome Y -> Prop) o :
  P o -> behaves_as P s l (fun t => Finished (o, t)).
Proof. split; [intros t [|] ? ? E; [injection E as <- <- |] |]; easy. Qed.

Lemma behaves_then {P : outcome X -> Prop} {Q : outcome Y -> Prop} {m} k :
  behaves_as P s l m -> (forall o, P o -> behaves_as Q s l (fun t => k (o, t))) ->
  behaves_as Q s l (fun t => and_then (m t) k).
Proof.
  intros [B F] K; split.
  - intros t n z t'' H; destruct (ends_apart H) as (i & j & [o t'] & D & E & ->).
    destruct (B _ _ _ _ D) as (O & S & U), (proj1 (K o O) _ _ _ _ E) as (? & S' & U').
    repeat split; [easy | intro; rewrite S', S; easy |].
    intros N u; exact (ends_in_turn (U N u) (U' N u)).
  - intros N t; specialize (F N t); specialize (B t O).
    destruct (m t) as [[o t']|]; [apply (K o (proj1 (B o t' eq_refl))), N | easy].
Qed.

Lemma behaves_change {P Q : outcome Y -> Prop} {m} :
  behaves_as P s l m -> (forall o, P o -> Q o) -> behaves_as Q s l m.
Proof. intros [B F] H; split; [intros t n o t' E; destruct (B t n o t' E) |]; auto. Qed.

Lemma has_ordinary {e} (k : X -> State -> delayed (outcome Y * State)) :
  (forall x, behaves_as (may_give e (Returned x)) s l (k x)) -> decorated e s l (ordinary k).
Proof. split; [easy | intros [x|?]; [apply H | apply behaves_finished; now destruct e]]. Qed.
End Behaviour.

Definition decoration_within e s l e' s' l' : bool :=
  match e, e', s, s', l, l' with
  | Catcher, (NoExceptions | Propagator), _, _, _, _ | Propagator, NoExceptions, _, _, _, _
  | _, _, Modifier, (NoState | Accessor), _, _ | _, _, Accessor, NoState, _, _
  | _, _, _, _, MayLoop, NoLoops => false
  | _, _, _, _, _, _ => true
  end.

Lemma relaxed {X Y : Set} {e s l} {f : term X Y} e' s' l' :
  decorated e s l f -> decoration_within e s l e' s' l' = true -> decorated e' s' l' f.
Proof.
  intros [E D] W.
  assert ((e' <> Catcher -> e <> Catcher) /\ (e' = NoExceptions -> e = NoExceptions)) as [C N]
    by (destruct e, e'; try discriminate W; split; congruence).
  assert (decoration_within NoExceptions s l NoExceptions s' l' = true) as V
    by (destruct e, e'; try discriminate W; exact W).
  split; [auto | intro i; destruct (D i) as [B F]; split].
  - intros t n o t' H; destruct (B t n o t' H) as (P & K & U); split.
    + destruct e'; [rewrite N in P |..]; easy.
    + split; intro; [apply K | apply U]; destruct s, s'; try discriminate V; congruence.
  - intros ->; apply F; destruct l; [| destruct s, s'; discriminate V]; reflexivity.
Qed.

Local Notation is_pure := (decorated NoExceptions NoState NoLoops).

Lemma has_lifted {X Y : Set} (f : X -> Y) : is_pure (lifted f).
Proof. apply has_ordinary; intro; now apply behaves_finished. Qed.
Definition has_id_term {X} : is_pure (@id_term M X) := has_lifted _.
Definition has_initial_term {Y} : is_pure (@initial_term M Y) := has_lifted _.
Definition has_terminal_term {X} : is_pure (@terminal_term M X) := has_lifted _.
Definition has_value_term {Y} y : is_pure (@value_term M Y y) := has_lifted _.
Definition has_succ_term : is_pure succ_term := has_lifted _.
Definition has_pred_term : is_pure pred_term := has_lifted _.
Definition has_operator_term op : is_pure (operator_term op) := has_lifted _.
Definition has_comparator_term op : is_pure (comparator_term op) := has_lifted _.
Definition has_fst_term {A B} : is_pure (@fst_term M A B) := has_lifted _.
Definition has_snd_term {A B} : is_pure (@snd_term M A B) := has_lifted _.
Definition has_inl_term {A B} : is_pure (@inl_term M A B) := has_lifted _.
Definition has_inr_term {A B} : is_pure (@inr_term M A B) := has_lifted _.
Definition has_dist_term {A B C} : is_pure (@dist_term M A B C) := has_lifted _.
Definition has_same_term {A} q : is_pure (@same_term M A q) := has_lifted _.

(** For a term that gives its answer at once. *)
Ltac has_answer :=
  apply has_ordinary; intro; split; [intros ? [|] ? ? | intros _ ?];
  repeat match goal with |- context [let (_, _) := ?p in _] => destruct p end;
  try easy; intros [= <- <-]; easy.

Lemma has_throw {P Y} n : decorated Propagator NoState NoLoops (@throw M P Y n).
Proof. has_answer. Qed.
Definition has_tag {P} n : decorated Propagator NoState NoLoops (@tag M P n) := has_throw n.
Lemma has_untag {P} n : decorated Catcher NoState NoLoops (@untag M P n).
Proof. split; [easy | intros [[]|e]; now apply behaves_finished]. Qed.
Lemma has_lookup {V} l : decorated NoExceptions Accessor NoLoops (@lookup M V l).
Proof. has_answer. Qed.
Lemma has_update {V} l : decorated NoExceptions Modifier NoLoops (@update M V l).
Proof. has_answer. Qed.

Section Operations.
Context {X Y R W T : Set}.
Variables (rs : location_list R) (ws : location_list W) (ns : exception_list T).

Lemma has_op_throws (m : X -> Y + T) : decorated Propagator NoState NoLoops (op_throws ns m).
Proof. has_answer. Qed.
Lemma has_op_reads (m : X * R -> Y) : decorated NoExceptions Accessor NoLoops (op_reads rs m).
Proof. has_answer. Qed.
Lemma has_op_reads_throws (m : X * R -> Y + T) :
  decorated Propagator Accessor NoLoops (op_reads_throws rs ns m).
Proof. has_answer. Qed.
Lemma has_op_reads_writes (m : X * R -> Y * W) :
  decorated NoExceptions Modifier NoLoops (op_reads_writes rs ws m).
Proof. has_answer. Qed.
Lemma has_op_reads_writes_throws (m : X * R -> (Y + T) * W) :
  decorated Propagator Modifier NoLoops (op_reads_writes_throws rs ws ns m).
Proof. has_answer. Qed.
End Operations.

Lemma has_composed {X Y Z : Set} {e s l} {g : term Y Z} {f : term X Y} :
  decorated e s l g -> decorated e s l f -> decorated e s l (g ∘ f).
Proof.
  intros [P G] [Q F]; split; [intros C x t; unfold composed; rewrite (Q C); apply (P C) |].
  intro i; apply (behaves_then g (F i)); intros o O; apply (behaves_change (G o)).
  destruct e, i, o; easy.
Qed.

Lemma has_paired {X A B : Set} {e s l} {f : term X A} {g : term X B} :
  decorated e s l f -> decorated e s l g -> decorated e s l ⟨f, g⟩.
Proof.
  intros [_ F] [_ G]; apply has_ordinary; intro x.
  apply (behaves_then _ (F (Returned x))); intros [a|?] ?; [| now apply behaves_finished].
  apply (behaves_then _ (G (Returned x))); intros [b|?] ?; now apply behaves_finished.
Qed.

Lemma has_copaired {A B Y : Set} {e s l} {f : term A Y} {g : term B Y} :
  decorated e s l f -> decorated e s l g -> decorated e s l (copaired f g).
Proof.
  intros [_ F] [_ G]; apply has_ordinary; intros [a|b];
    [exact (F (Returned a)) | exact (G (Returned b))].
Qed.

Lemma has_if_term {X Y : Set} {c : term X Bool} {u v : term X Y} :
  is_pure c -> is_pure u -> is_pure v -> is_pure (if_term c u v).
Proof.
  intros C U V.
  exact (has_composed (has_copaired (has_composed U has_fst_term) (has_composed V has_fst_term))
                      (has_composed has_dist_term (has_paired has_id_term C))).
Qed.

Lemma has_try_core {X Y : Set} {s l} {a : term X Y} {k : term Y Y} :
  decorated Catcher s l a -> decorated Catcher s l k -> decorated Propagator s l (try_core a k).
Proof. intros A K; apply has_ordinary; intro x; exact (proj2 (has_composed K A) (Returned x)). Qed.

Lemma has_try {X Y : Set} {s l} {a : term X Y} {cs} :
  decorated Catcher s l a -> decorated Catcher s l (catch_core cs) ->
  decorated Propagator s l (try a cs).
Proof. exact has_try_core. Qed.

Lemma has_no_clause {Y : Set} s l : decorated Catcher s l (@catch_core M Y nil).
Proof. split; [easy | intros [y|e]; now apply behaves_finished]. Qed.

Lemma has_clause {P Y : Set} {s l} (n : exception P) {b : term P Y} {cs} :
  decorated Catcher s l b -> decorated Catcher s l (catch_core cs) ->
  decorated Catcher s l (catch_core (cons (catch n b) cs)).
Proof.
  intros [_ B] [_ K]; split; [easy | intros [y|e]; [exact (K (Returned y)) |]].
  cbn; destruct (match_as n e) as [p|]; [exact (B (Returned p)) | exact (K (Raised e))].
Qed.

(** The fixpoint law, on runs. *)
Lemma ends_iterated {X Y : Set} (f : term X (Y + X)) n d q :
  ends_after n (iterated f d) q = ends_after n (and_then d (copaired id_term (loop f))) q.
Proof.
  revert d; induction n as [|n IH]; intros [[[[y|x]|e] s]|d]; try reflexivity.
  cbn; rewrite ends_later; apply IH.
Qed.

Lemma ends_loop {X Y : Set} {f : term X (Y + X)} {n x s q} :
  ends_after n (loop f (Returned x, s)) q ->
  exists i j p, ends_after i (f (Returned x, s)) p /\
                ends_after j (copaired id_term (loop f) p) q /\ n = S (i + j).
Proof.
  destruct n; [easy |]; cbn [ends_after loop ordinary]; rewrite ends_iterated; intro H.
  destruct (ends_apart H) as (i & j & p & ? & ? & ->); now exists i, j, p.
Qed.

Lemma ends_round {X Y : Set} {f : term X (Y + X)} {i j x s p q} :
  ends_after i (f (Returned x, s)) p -> ends_after j (copaired id_term (loop f) p) q ->
  ends_after (S (i + j)) (loop f (Returned x, s)) q.
Proof. cbn [ends_after loop ordinary]; rewrite ends_iterated; apply ends_in_turn. Qed.

Lemma fewer_rounds i j : j < S (i + j).
Proof. apply le_n_S, Nat.le_add_l. Qed.

Lemma has_loop {X Y : Set} {e s} {f : term X (Y + X)} :
  decorated e s MayLoop f -> decorated e s MayLoop (loop f).
Proof.
  intros [_ F]; apply (has_ordinary (fun x t => loop f (Returned x, t))); intro x; split; [| easy].
  intros t n; revert x t; induction n as [n IH] using (well_founded_ind Nat.lt_wf_0).
  intros x t o t'' H; destruct (ends_loop H) as (i & j & [p t'] & D & E & ->).
  destruct (proj1 (F _) _ _ _ _ D) as (P & K & U).
  enough (may_give e (Returned x) o /\ (s <> Modifier -> t'' = t') /\
          (s = NoState -> forall u, ends_after j (copaired id_term (loop f) (p, u)) (o, u)))
    as (? & K' & U').
  { repeat split; [easy | intro; rewrite K', K; easy |].
    intros N u; exact (ends_round (U N u) (U' N u)). }
  destruct p as [[y|z]|?]; [| exact (IH j (fewer_rounds i j) z _ _ _ E) |];
    destruct (ends_finished _ _ _ E) as [-> [= <- <-]]; easy.
Qed.

End Decorations.

Local Notation is_pure := (decorated NoExceptions NoState NoLoops).
