(** * Runs that may not end

    The delay monad (Capretta, "General recursion via coinductive types", 2005). A run takes one
    step for each round of a loop that it begins. *)

CoInductive delayed (A : Set) : Set :=
| Finished (a : A)
| NextRound (rest : delayed A).
Arguments Finished {A}.
Arguments NextRound {A}.

Fixpoint ends_after {A : Set} (rounds : nat) (d : delayed A) (a : A) : Prop :=
  match rounds, d with
  | O, Finished b => b = a
  | S fewer, NextRound rest => ends_after fewer rest a
  | _, _ => False
  end.

Definition ends_with {A : Set} (d : delayed A) (a : A) : Prop := exists n, ends_after n d a.
Definition is_finished {A : Set} (d : delayed A) : Prop := if d then True else False.

CoFixpoint later_then {A B : Set} (d : delayed A) (k : A -> delayed B) : delayed B :=
  match d with Finished a => k a | NextRound rest => NextRound (later_then rest k) end.
(** The same as [later_then], but it evaluates where nothing loops. *)
Definition and_then {A B : Set} (d : delayed A) (k : A -> delayed B) : delayed B :=
  match d with Finished a => k a | NextRound rest => NextRound (later_then rest k) end.

(** No theorem counts rounds, but some steps towards (bisim) must. *)
Inductive counting :=
| Uncounted
| Counted.

(** If [d] ends then so does [e], with a related result. *)
Definition matched_by {A : Set} c (R : A -> A -> Prop) (d e : delayed A) : Prop :=
  forall n a, ends_after n d a -> exists m b, ends_after m e b /\ R a b /\ (c = Counted -> m = n).
Definition ends_alike {A : Set} c (R : A -> A -> Prop) (d e : delayed A) : Prop :=
  matched_by c R d e /\ matched_by c (fun b a => R a b) e d.

Section Delay.
Context {A B : Set}.

Lemma ends_finished n (a b : A) : ends_after n (Finished a) b -> n = O /\ a = b.
Proof. destruct n; easy. Qed.

Lemma ends_once {n m d} {a b : A} : ends_after n d a -> ends_after m d b -> a = b.
Proof. revert m d; induction n; intros [|m] [|]; cbn; try easy; [congruence | apply IHn]. Qed.

Lemma ends_at_once {d} {a : A} : ends_after O d a -> d = Finished a.
Proof. destruct d; [cbn; congruence | easy]. Qed.

Lemma ends_later n d (k : A -> delayed B) b :
  ends_after n (later_then d k) b = ends_after n (and_then d k) b.
Proof. destruct n, d; reflexivity. Qed.

Lemma ends_in_turn {i j d} {k : A -> delayed B} {a b} :
  ends_after i d a -> ends_after j (k a) b -> ends_after (i + j) (and_then d k) b.
Proof.
  revert d; induction i; intros [|]; cbn; try easy; [intros ->; easy | rewrite ends_later; auto].
Qed.

Lemma ends_apart {n d} {k : A -> delayed B} {b} :
  ends_after n (and_then d k) b ->
  exists i j a, ends_after i d a /\ ends_after j (k a) b /\ n = i + j.
Proof.
  revert d; induction n as [|n IH]; intros [a|d] H;
    [now exists O, O, a | easy | now exists O, (S n), a |].
  cbn [ends_after and_then] in H; rewrite ends_later in H;
    destruct (IH _ H) as (i & j & a & D & K & ->).
  now exists (S i), j, a.
Qed.
End Delay.

Section Alike.
Context {A B C : Set} {c : counting}.
Implicit Types (R Q : A -> A -> Prop) (d e : delayed A).

Lemma alike_refl R d : (forall a, R a a) -> ends_alike c R d d.
Proof. split; intros n a E; now exists n, a. Qed.

Lemma alike_finished R a b : R a b -> ends_alike c R (Finished a) (Finished b).
Proof. split; intros [|] ? E; destruct E; [exists O, b | exists O, a]; easy. Qed.

Lemma finished_alike R a b : ends_alike c R (Finished a) (Finished b) -> R a b.
Proof. intros [H _]; destruct (H O a eq_refl) as ([|] & ? & E & ? & _); [destruct E |]; easy. Qed.

Lemma alike_ends {R d e n m a b} :
  ends_alike c R d e -> ends_after n d a -> ends_after m e b -> R a b.
Proof. intros [H _] D E; destruct (H _ _ D) as (? & ? & F & ? & _), (ends_once F E); easy. Qed.

Lemma alike_change {R Q d e} :
  ends_alike c R d e ->
  (forall n m a b, ends_after n d a -> ends_after m e b -> R a b -> Q a b) -> ends_alike c Q d e.
Proof.
  intros [L R'] H; split; intros n a E;
    [destruct (L n a E) as (m & b & ? & ? & ?) | destruct (R' n a E) as (m & b & ? & ? & ?)];
    exists m, b; eauto.
Qed.

Lemma alike_sym {R d e} : ends_alike c (fun b a => R a b) e d -> ends_alike c R d e.
Proof. intros [L R']; now split. Qed.

Lemma matched_trans {R d e f} :
  (forall a b z, R a b -> R b z -> R a z) ->
  matched_by c R d e -> matched_by c R e f -> matched_by c R d f.
Proof.
  intros T L K n a D; destruct (L n a D) as (m & b & E & ? & I).
  destruct (K m b E) as (l & z & ? & ? & J); exists l, z; repeat split; eauto.
  intro; rewrite J, I; easy.
Qed.

(** Runs that end in just the same ways can stand for each other. *)
Lemma alike_replace R d d' e :
  (forall n a, ends_after n d a <-> ends_after n d' a) -> ends_alike c R d' e -> ends_alike c R d e.
Proof.
  intros H [L K]; split; intros n a E; [apply L, H, E |].
  destruct (K n a E) as (m & b & F & ?); exists m, b; split; [apply H, F | easy].
Qed.

Lemma alike_assoc R (d : delayed B) (k : B -> delayed C) h e :
  ends_alike c R (and_then d (fun a => and_then (k a) h)) e ->
  ends_alike c R (and_then (and_then d k) h) e.
Proof.
  apply alike_replace; intros n z; split; intro H;
    destruct (ends_apart H) as (i & j & a & D & K & ->).
  - destruct (ends_apart D) as (? & ? & ? & E & F & ->); rewrite <- Nat.add_assoc.
    exact (ends_in_turn E (ends_in_turn F K)).
  - destruct (ends_apart K) as (? & ? & ? & E & F & ->); rewrite Nat.add_assoc.
    exact (ends_in_turn (ends_in_turn D E) F).
Qed.

Lemma alike_return R d e : ends_alike c R (and_then d Finished) e -> ends_alike c R d e.
Proof.
  apply alike_replace; intros n a; split; intro H.
  - rewrite (plus_n_O n); exact (ends_in_turn (k := Finished) (j := O) H eq_refl).
  - destruct (ends_apart H) as (i & [|] & ? & D & E & ->); destruct E; now rewrite <- plus_n_O.
Qed.

Lemma matched_then {R} {Q : B -> B -> Prop} {d e k h} :
  matched_by c R d e ->
  (forall n m a b, ends_after n d a -> ends_after m e b -> R a b -> matched_by c Q (k a) (h b)) ->
  matched_by c Q (and_then d k) (and_then e h).
Proof.
  intros L K n z H; destruct (ends_apart H) as (i & j & a & D & Z & ->).
  destruct (L i a D) as (i' & b & E & P & I), (K _ _ _ _ D E P j z Z) as (j' & z' & Z' & ? & J).
  exists (i' + j'), z'; repeat split; [exact (ends_in_turn E Z') | easy | intro; now rewrite I, J].
Qed.
End Alike.

Lemma alike_then {A B : Set} {c} {R : A -> A -> Prop} {Q : B -> B -> Prop} {d e k h} :
  ends_alike c R d e ->
  (forall n m a b, ends_after n d a -> ends_after m e b -> R a b -> ends_alike c Q (k a) (h b)) ->
  ends_alike c Q (and_then d k) (and_then e h).
Proof.
  intros [L K] H; split; [apply (matched_then L) | apply (matched_then K)]; intros n m a b D E P;
    [apply (H n m a b D E P) | apply (H m n b a E D P)].
Qed.

Lemma alike_after {A B : Set} c (Q : B -> B -> Prop) (d e : delayed A) k h :
  ends_alike c eq d e -> (forall n a, ends_after n d a -> ends_alike c Q (k a) (h a)) ->
  ends_alike c Q (and_then d k) (and_then e h).
Proof. intros D H; apply (alike_then D); intros n ? a ? E _ <-; exact (H n a E). Qed.

Lemma alike_same {A : Set} {c} (d : delayed A) : ends_alike c eq d d.
Proof. now apply alike_refl. Qed.

Lemma alike_uncounted {A : Set} {c R} {d e : delayed A} :
  ends_alike c R d e -> ends_alike Uncounted R d e.
Proof.
  intros [L K]; split; intros n a E;
    [destruct (L n a E) as (m & b & ?) | destruct (K n a E) as (m & b & ?)]; now exists m, b.
Qed.
