(* The set model of the .exc language, and the rules of excc's kernel as lemmas about it. *)
Require Import BinNat.

Module Excc.

(** * The model *)

Class Effects := { Exceptions : Set; State : Set }.

Notation Empty := Empty_set.
Notation Unit := unit.
Notation Bool := (unit + unit)%type.
Notation Nat := N.

Inductive outcome {M : Effects} (X : Set) : Set :=
| Returned (x : X)
| Raised (e : Exceptions).
Arguments Returned {M X}.
Arguments Raised {M X}.

Inductive operator :=
| Plus
| Minus
| Times
| Quotient
| Remainder.

Inductive comparator :=
| IsEqual
| IsUnequal
| IsLess
| IsAtMost
| IsGreater
| IsAtLeast.

Definition calculated (op : operator) : N -> N -> N :=
  match op with
  | Plus => N.add | Minus => N.sub | Times => N.mul | Quotient => N.div | Remainder => N.modulo
  end.

Definition compared (op : comparator) (a b : N) : bool :=
  match op with
  | IsEqual => N.eqb a b | IsUnequal => negb (N.eqb a b)
  | IsLess => N.ltb a b | IsAtMost => N.leb a b
  | IsGreater => N.ltb b a | IsAtLeast => N.leb b a
  end.

Definition of_bool (b : bool) : Bool := if b then inl tt else inr tt.

(** A relation is strong or weak for each effect. *)
Inductive relation :=
| Weak
| OnValues
| OnResults
| Strong.

Definition sees_incoming r := match r with OnResults | Strong => true | _ => false end.
Definition sees_state r := match r with OnValues | Strong => true | _ => false end.

Inductive exception_decoration :=
| NoExceptions
| Propagator
| Catcher.

Inductive state_decoration :=
| NoState
| Accessor
| Modifier.

Section Model.
Context {M : Effects}.

Definition term (X Y : Set) : Set := outcome X * State -> outcome Y * State.

(** An exception name is one summand of all exceptions. *)
Record exception (P : Set) := {
  raise_as : P -> Exceptions;
  match_as : Exceptions -> option P;
  match_raise : forall p, match_as (raise_as p) = Some p;
  raise_match : forall e p, match_as e = Some p -> e = raise_as p }.
Global Arguments raise_as {P}.
Global Arguments match_as {P}.

(** A location is one factor of the state. *)
Record location (V : Set) := {
  get_at : State -> V;
  put_at : V -> State -> State;
  get_put : forall v s, get_at (put_at v s) = v }.
Global Arguments get_at {V}.
Global Arguments put_at {V}.

Definition any_exception : exception Exceptions.
Proof. refine {| raise_as e := e; match_as := Some |}; abstract congruence. Defined.

Definition left_of {A B : Set} (n : exception (A + B)) : exception A.
Proof.
  refine {| raise_as a := raise_as n (inl a);
            match_as e := match match_as n e with Some (inl a) => Some a | _ => None end |}.
  - abstract (intro; rewrite match_raise; reflexivity).
  - abstract (intros e p H; apply raise_match; destruct (match_as n e) as [[|]|]; congruence).
Defined.

Definition right_of {A B : Set} (n : exception (A + B)) : exception B.
Proof.
  refine {| raise_as b := raise_as n (inr b);
            match_as e := match match_as n e with Some (inr b) => Some b | _ => None end |}.
  - abstract (intro; rewrite match_raise; reflexivity).
  - abstract (intros e p H; apply raise_match; destruct (match_as n e) as [[|]|]; congruence).
Defined.

Definition whole_state : location State.
Proof. refine {| get_at s := s; put_at v _ := v |}; abstract reflexivity. Defined.

Definition fst_of {A B : Set} (l : location (A * B)) : location A.
Proof.
  refine {| get_at s := fst (get_at l s); put_at a s := put_at l (a, snd (get_at l s)) s |}.
  abstract (intros; rewrite get_put; reflexivity).
Defined.

Definition snd_of {A B : Set} (l : location (A * B)) : location B.
Proof.
  refine {| get_at s := snd (get_at l s); put_at b s := put_at l (fst (get_at l s), b) s |}.
  abstract (intros; rewrite get_put; reflexivity).
Defined.

(** ** Terms *)

(** Passes an incoming exception on, and leaves the state alone. *)
Definition ordinary {X Y : Set} (k : X -> State -> outcome Y * State) : term X Y :=
  fun p => match p with (Returned x, s) => k x s | (Raised e, s) => (Raised e, s) end.

Definition lifted {X Y : Set} (f : X -> Y) : term X Y := ordinary (fun x s => (Returned (f x), s)).

Definition composed {X Y Z : Set} (g : term Y Z) (f : term X Y) : term X Z := fun p => g (f p).
Definition id_term {X : Set} : term X X := lifted (fun x => x).
Definition initial_term {Y : Set} : term Empty Y := lifted (fun x : Empty => match x with end).
Definition terminal_term {X : Set} : term X Unit := lifted (fun _ => tt).
Definition value_term {Y : Set} (y : Y) : term Unit Y := lifted (fun _ => y).
Definition succ_term : term N N := lifted N.succ.
Definition pred_term : term N N := lifted N.pred.
Definition operator_term op : term (N * N) N := lifted (fun '(a, b) => calculated op a b).
Definition comparator_term op : term (N * N) Bool :=
  lifted (fun '(a, b) => of_bool (compared op a b)).

Definition fst_term {A B : Set} : term (A * B) A := lifted fst.
Definition snd_term {A B : Set} : term (A * B) B := lifted snd.
Definition inl_term {A B : Set} : term A (A + B) := lifted inl.
Definition inr_term {A B : Set} : term B (A + B) := lifted inr.
Definition dist_term {A B C : Set} : term (A * (B + C)) (A * B + A * C) :=
  lifted (fun p => match p with (a, inl b) => inl (a, b) | (a, inr c) => inr (a, c) end).

Definition paired {X A B : Set} (f : term X A) (g : term X B) : term X (A * B) :=
  ordinary (fun x s =>
    ordinary (fun a s => lifted (fun b => (a, b)) (g (Returned x, s))) (f (Returned x, s))).

Definition copaired {A B Y : Set} (f : term A Y) (g : term B Y) : term (A + B) Y :=
  ordinary (fun x s => match x with inl a => f (Returned a, s) | inr b => g (Returned b, s) end).

Definition if_term {X Y : Set} (c : term X Bool) (u v : term X Y) : term X Y :=
  composed (copaired (composed u fst_term) (composed v fst_term))
           (composed dist_term (paired id_term c)).

Definition throw {P Y : Set} (n : exception P) : term P Y :=
  ordinary (fun p s => (Raised (raise_as n p), s)).
Definition tag {P : Set} (n : exception P) : term P Empty := throw n.
Definition untag {P : Set} (n : exception P) : term Empty P := fun p =>
  match p with
  | (Returned x, _) => match x with end
  | (Raised e, s) => (match match_as n e with Some x => Returned x | None => Raised e end, s)
  end.

Inductive clause (Y : Set) :=
| catch (P : Set) (n : exception P) (b : term P Y).
Global Arguments catch {Y P}.

Definition run_on {X Y : Set} (f : term X Y) (x : X) (s : State) := f (Returned x, s).

Fixpoint handler_for {Y : Set} (cs : list (clause Y)) e : option (State -> outcome Y * State) :=
  match cs with
  | nil => None
  | cons (catch n b) rest =>
      match match_as n e with Some p => Some (run_on b p) | None => handler_for rest e end
  end.

Definition catch_core {Y : Set} (cs : list (clause Y)) : term Y Y := fun p =>
  match p with
  | (Returned y, s) => (Returned y, s)
  | (Raised e, s) => match handler_for cs e with Some h => h s | None => (Raised e, s) end
  end.
Definition try_core {X Y : Set} (a : term X Y) (k : term Y Y) : term X Y :=
  ordinary (fun x s => k (a (Returned x, s))).
Definition try {X Y : Set} (a : term X Y) (cs : list (clause Y)) : term X Y :=
  try_core a (catch_core cs).

Definition lookup {V : Set} (l : location V) : term Unit V :=
  ordinary (fun _ s => (Returned (get_at l s), s)).
Definition update {V : Set} (l : location V) : term V Unit :=
  ordinary (fun v s => (Returned tt, put_at l v s)).

(** ** Operations: any function of the argument and of what is read *)

Inductive exception_list : Set -> Type :=
| one_exception {P : Set} (n : exception P) : exception_list P
| either_of {A B : Set} (l : exception_list A) (r : exception_list B) : exception_list (A + B).

Inductive location_list : Set -> Type :=
| one_location {V : Set} (l : location V) : location_list V
| both_of {A B : Set} (l : location_list A) (r : location_list B) : location_list (A * B).

Fixpoint raise_any {T : Set} (ns : exception_list T) : T -> Exceptions :=
  match ns with
  | one_exception n => raise_as n
  | either_of l r => fun t => match t with inl a => raise_any l a | inr b => raise_any r b end
  end.
Fixpoint get_all {R : Set} (ls : location_list R) (s : State) : R :=
  match ls with one_location l => get_at l s | both_of l r => (get_all l s, get_all r s) end.
Fixpoint put_all {W : Set} (ls : location_list W) : W -> State -> State :=
  match ls with
  | one_location l => put_at l
  | both_of l r => fun w s => put_all r (snd w) (put_all l (fst w) s)
  end.

Definition outcome_of {Y T : Set} (ns : exception_list T) (answer : Y + T) : outcome Y :=
  match answer with inl y => Returned y | inr t => Raised (raise_any ns t) end.

Section Operations.
Context {X Y R W T : Set}.
Variables (rs : location_list R) (ws : location_list W) (ns : exception_list T).

Definition op_throws (m : X -> Y + T) : term X Y := ordinary (fun x s => (outcome_of ns (m x), s)).
Definition op_reads (m : X * R -> Y) : term X Y :=
  ordinary (fun x s => (Returned (m (x, get_all rs s)), s)).
Definition op_reads_throws (m : X * R -> Y + T) : term X Y :=
  ordinary (fun x s => (outcome_of ns (m (x, get_all rs s)), s)).
Definition op_reads_writes (m : X * R -> Y * W) : term X Y :=
  ordinary (fun x s => let (y, w) := m (x, get_all rs s) in (Returned y, put_all ws w s)).
Definition op_reads_writes_throws (m : X * R -> (Y + T) * W) : term X Y :=
  ordinary (fun x s => let (y, w) := m (x, get_all rs s) in (outcome_of ns y, put_all ws w s)).
End Operations.

(** ** Equations *)

(** The two sides agree on the input [i]. Under guards, a step of a proof holds at an input at
    which the two sides of each guard agree. *)
Definition agree {X Y : Set} r (f g : term X Y) (i : outcome X) : Prop :=
  match i with Returned _ => True | Raised _ => sees_incoming r = true end ->
  forall s, if sees_state r then f (i, s) = g (i, s) else fst (f (i, s)) = fst (g (i, s)).

Definition equation {X Y : Set} r (f g : term X Y) : Prop := forall i, agree r f g i.

Lemma strong_meaning {X Y : Set} (f g : term X Y) : equation Strong f g <-> forall p, f p = g p.
Proof. split; [intros H [[x|e] s]; apply H; reflexivity | intros H i _ s; apply H]. Qed.

Lemma weak_meaning {X Y : Set} (f g : term X Y) :
  equation Weak f g <-> forall x s, fst (f (Returned x, s)) = fst (g (Returned x, s)).
Proof. split; [intros H x; exact (H (Returned x) I) | intros H [x|e] C; [apply H | easy]]. Qed.

(** ** Decorations *)

Definition passes_on {X Y : Set} (f : term X Y) := forall e s, f (Raised e, s) = (Raised e, s).
Definition never_raises {X Y : Set} (f : term X Y) :=
  forall x s e s', f (Returned x, s) = (Raised e, s') -> False.
Definition keeps_state {X Y : Set} (f : term X Y) := forall i s o s', f (i, s) = (o, s') -> s' = s.
Definition ignores_state {X Y : Set} (f : term X Y) :=
  forall i s o s', f (i, s) = (o, s') -> forall t, f (i, t) = (o, t).

Definition decorated {X Y : Set} e s (f : term X Y) : Prop :=
  match e with
  | NoExceptions => passes_on f /\ never_raises f | Propagator => passes_on f | Catcher => True
  end /\
  match s with
  | NoState => keeps_state f /\ ignores_state f | Accessor => keeps_state f | Modifier => True
  end.

(** * Proofs *)

Local Infix "∘" := composed (at level 45, right associativity).
Local Infix "===" := (equation Strong) (at level 70).
Local Notation "⟨ f , g ⟩" := (paired f g).
Local Notation "a ;; f" := (snd_term ∘ ⟨a, f⟩) (at level 48).
Local Notation always_true := (@inl_term Unit Unit ∘ terminal_term).
Local Notation always_false := (@inr_term Unit Unit ∘ terminal_term).
Local Notation is_pure := (decorated NoExceptions NoState).
Local Notation is_quiet := (decorated NoExceptions Accessor).
Local Notation no_catcher := (decorated Propagator Modifier).
Local Notation no_exceptions := (decorated NoExceptions Modifier).
Local Notation no_state := (decorated Catcher NoState).
Local Notation no_modifier := (decorated Catcher Accessor).

Ltac unfold_terms :=
  cbv beta iota delta [
    ordinary lifted composed id_term initial_term terminal_term value_term fst_term snd_term
    inl_term inr_term dist_term paired copaired if_term throw tag untag catch_core try_core try
    lookup update run_on outcome_of comparator_term sees_state sees_incoming op_throws op_reads
    op_reads_throws op_reads_writes op_reads_writes_throws];
  cbn [fst snd].

(** Runs an unknown term, and notes what its decoration says of the result. *)
Ltac run_unknown f i s :=
  let E := fresh "E" in
  destruct (f (i, s)) as [[?|?] ?] eqn:E;
  try match goal with H : never_raises f |- _ => destruct (H _ _ _ _ E) end;
  try match goal with H : ignores_state f |- _ => pose proof (H _ _ _ _ E) end;
  try match goal with H : keeps_state f |- _ => destruct (H _ _ _ _ E) end.

(** Splits the goal into the ways that its terms can run, and closes each. *)
Ltac run_all :=
  repeat match goal with H : decorated _ _ _ |- _ => destruct H | H : _ /\ _ |- _ => destruct H end;
  repeat (unfold_terms;
    match goal with
    | |- context [match ?x with _ => _ end] => is_var x; destruct x
    | H : passes_on ?f |- context [?f (Raised ?e, ?s)] => rewrite (H e s)
    | H : forall t, ?f (?i, t) = _ |- context [?f (?i, ?s)] => rewrite (H s)
    | H : ?f (?i, ?s) = (_, _) |- context [?f (?i, ?s)] => rewrite H
    | |- context [?f (?i, ?s)] => is_var f; run_unknown f i s
    end);
  unfold_terms; intros; try congruence.

Ltac law := intros; let C := fresh in intros [?|?] C ?; try discriminate C; run_all.

(** ** The decoration of each form *)

Definition decoration_within e s e' s' : bool :=
  match e, e' with Catcher, (NoExceptions | Propagator) | Propagator, NoExceptions => false
  | _, _ => match s, s' with Modifier, (NoState | Accessor) | Accessor, NoState => false
            | _, _ => true end end.

Lemma relaxed {X Y : Set} {e s} {f : term X Y} e' s' :
  decorated e s f -> decoration_within e s e' s' = true -> decorated e' s' f.
Proof. intros [E S] W; split; [destruct e, e' | destruct e, e', s, s']; easy. Qed.

Ltac each_property :=
  repeat split;
  lazymatch goal with
  | |- passes_on _ => intros ? ?
  | |- never_raises _ => intros ? ? ? ?
  | |- keeps_state _ => intros [?|?] ? ? ?
  | |- ignores_state _ =>
      let H := fresh in intros [?|?] ? ? ? H ?; revert H
  end; run_all.

(** The two halves of a decoration are proved apart. *)
Ltac each_level e s :=
  unfold decorated; intros; repeat match goal with H : _ /\ _ |- _ => destruct H end;
  split; [destruct e | destruct s]; try exact I; each_property.

Lemma has_lifted {X Y : Set} (f : X -> Y) : is_pure (lifted f).
Proof. each_property. Qed.
Definition has_id_term {X} : is_pure (@id_term X) := has_lifted _.
Definition has_initial_term {Y} : is_pure (@initial_term Y) := has_lifted _.
Definition has_terminal_term {X} : is_pure (@terminal_term X) := has_lifted _.
Definition has_value_term {Y} y : is_pure (@value_term Y y) := has_lifted _.
Definition has_succ_term : is_pure succ_term := has_lifted _.
Definition has_pred_term : is_pure pred_term := has_lifted _.
Definition has_operator_term op : is_pure (operator_term op) := has_lifted _.
Definition has_comparator_term op : is_pure (comparator_term op) := has_lifted _.
Definition has_fst_term {A B} : is_pure (@fst_term A B) := has_lifted _.
Definition has_snd_term {A B} : is_pure (@snd_term A B) := has_lifted _.
Definition has_inl_term {A B} : is_pure (@inl_term A B) := has_lifted _.
Definition has_inr_term {A B} : is_pure (@inr_term A B) := has_lifted _.
Definition has_dist_term {A B C} : is_pure (@dist_term A B C) := has_lifted _.

Lemma has_throw {P Y} n : decorated Propagator NoState (@throw P Y n).
Proof. each_property. Qed.
Definition has_tag {P} n : decorated Propagator NoState (@tag P n) := has_throw n.
Lemma has_untag {P} n : no_state (@untag P n).
Proof. each_property. Qed.
Lemma has_lookup {V} l : is_quiet (@lookup V l).
Proof. each_property. Qed.
Lemma has_update {V} l : no_exceptions (@update V l).
Proof. each_property. Qed.

Lemma has_composed {X Y Z : Set} {e s} {g : term Y Z} {f : term X Y} :
  decorated e s g -> decorated e s f -> decorated e s (g ∘ f).
Proof. each_level e s. Qed.

Lemma has_paired {X A B : Set} {e s} {f : term X A} {g : term X B} :
  decorated e s f -> decorated e s g -> decorated e s ⟨f, g⟩.
Proof. each_level e s. Qed.

Lemma has_copaired {A B Y : Set} {e s} {f : term A Y} {g : term B Y} :
  decorated e s f -> decorated e s g -> decorated e s (copaired f g).
Proof. each_level e s. Qed.

Lemma has_if_term {X Y : Set} {c : term X Bool} {u v : term X Y} :
  is_pure c -> is_pure u -> is_pure v -> is_pure (if_term c u v).
Proof.
  intros C U V.
  exact (has_composed (has_copaired (has_composed U has_fst_term) (has_composed V has_fst_term))
                      (has_composed has_dist_term (has_paired has_id_term C))).
Qed.

Lemma has_try_core {X Y : Set} {s} {a : term X Y} {k : term Y Y} :
  decorated Catcher s a -> decorated Catcher s k -> decorated Propagator s (try_core a k).
Proof. intros [_ A] [_ K]; split; [| destruct s]; try exact I; each_property. Qed.

Lemma has_try {X Y : Set} {s} {a : term X Y} {cs} :
  decorated Catcher s a -> decorated Catcher s (catch_core cs) -> decorated Propagator s (try a cs).
Proof. exact has_try_core. Qed.

Lemma has_no_clause {Y : Set} s : decorated Catcher s (@catch_core Y nil).
Proof. split; [| destruct s]; try exact I; repeat split; intros [?|?]; cbn; congruence. Qed.

Lemma has_clause {P Y : Set} {s} (n : exception P) {b : term P Y} {cs} :
  decorated Catcher s b -> decorated Catcher s (catch_core cs) ->
  decorated Catcher s (catch_core (cons (catch n b) cs)).
Proof.
  assert (H : forall i, (exists p, forall t, catch_core (cons (catch n b) cs) (i, t) =
                                             b (Returned p, t)) \/
                        forall t, catch_core (cons (catch n b) cs) (i, t) = catch_core cs (i, t)).
  { intros [y|e]; cbn; [| destruct (match_as n e) as [p|]; [left; exists p |]]; auto. }
  intros [_ B] [_ K]; split; [exact I |].
  destruct s; try exact I; repeat split; intro i; destruct (H i) as [[p E]|E]; intros ? ? ?;
    rewrite E; try (intros R t; rewrite E; revert R t); first [apply B | apply K].
Qed.

Lemma has_same {X Y : Set} {e s} {f g : term X Y} : f === g -> decorated e s g -> decorated e s f.
Proof.
  rewrite strong_meaning; intros H [E S]; split;
    [destruct e | destruct s]; try exact I; repeat split; red; intros *; rewrite H;
    try (intros R t; rewrite H; revert R t); first [apply E | apply S].
Qed.

(** ** Equational logic *)

(** A side condition [P] that is waived where [b] holds. *)
Definition unless (b : bool) (P : Prop) : Prop := if b then True else P.
Definition waived : True := I.
Definition evident : true = true := eq_refl.

Section Rules.
Context {W X Y Z : Set}.

Lemma rule_refl (f : term X Y) : f === f.
Proof. law. Qed.

Lemma rule_sym r (f g : term X Y) i : agree r f g i -> agree r g f i.
Proof. intros H C s; specialize (H C s); destruct (sees_state r); congruence. Qed.

Lemma rule_trans r (f g h : term X Y) i : agree r f g i -> agree r g h i -> agree r f h i.
Proof.
  intros H K C s; specialize (H C s); specialize (K C s); destruct (sees_state r); congruence.
Qed.

Lemma rule_subs r (f g : term Y Z) (h : term X Y) :
  unless (sees_incoming r) (no_exceptions h) -> equation r f g -> equation r (f ∘ h) (g ∘ h).
Proof.
  intros D H i C s; unfold composed; destruct (h (i, s)) as [[y|e] s'] eqn:E; apply H; [easy |].
  destruct (sees_incoming r), i; try easy. destruct D as [[_ D] _], (D _ _ _ _ E).
Qed.

Definition input_after (h : term X Y) i s : outcome Y := fst (h (i, s)).

Lemma rule_subs_guarded r (f g : term Y Z) (h : term X Y) i :
  is_pure h -> (forall s, agree r f g (input_after h i s)) -> agree r (f ∘ h) (g ∘ h) i.
Proof.
  intros [[_ D] _] H C s; specialize (H s); unfold composed, input_after in *.
  destruct (h (i, s)) as [[y|e] s'] eqn:E; apply H; [easy |].
  destruct i; [destruct (D _ _ _ _ E) | exact C].
Qed.

Lemma guard_after (u v : term Y Z) (h : term X Y) i s :
  is_pure h -> agree Strong (u ∘ h) (v ∘ h) i -> agree Strong u v (input_after h i s).
Proof.
  intros [_ [_ D]] H _ t; unfold input_after; destruct (h (i, s)) as [o s'] eqn:E; cbn.
  rewrite <- (D _ _ _ _ E t); apply H; destruct i; reflexivity.
Qed.

Lemma rule_repl r (h : term Y Z) (f g : term X Y) i :
  unless (sees_state r) (no_state h) -> agree r f g i -> agree r (h ∘ f) (h ∘ g) i.
Proof.
  intros D H C s; generalize (H C s); clear H C.
  destruct (sees_state r); [unfold composed; congruence |].
  unfold composed; destruct (f (i, s)) as [o t], (g (i, s)) as [o' t']; cbn in *; intros <-; run_all.
Qed.

Lemma rule_assoc (h : term Y Z) (g : term X Y) (f : term W X) : (h ∘ g) ∘ f === h ∘ g ∘ f.
Proof. intros i _ s; reflexivity. Qed.

Lemma rule_id_after (f : term X Y) : id_term ∘ f === f.
Proof. law. Qed.

Lemma rule_id_before (f : term X Y) : f ∘ id_term === f.
Proof. law. Qed.

Lemma rule_initial (u : term Empty Y) : is_pure u -> u === initial_term.
Proof. law. Qed.

Lemma rule_unit (u : term X Unit) : is_pure u -> u === terminal_term.
Proof. law; match goal with y : Unit |- _ => destruct y end; reflexivity. Qed.

Lemma rule_to_weak r r' (f g : term X Y) i :
  andb (implb (sees_incoming r') (sees_incoming r)) (implb (sees_state r') (sees_state r)) = true ->
  agree r f g i -> agree r' f g i.
Proof.
  intros L H C s; unfold agree in H.
  destruct r, r'; try discriminate L; cbn in *; rewrite H; destruct i; easy.
Qed.

Lemma rule_unfold (d body : term X Y) : d = body -> d === body.
Proof. intros <-; apply rule_refl. Qed.

(** ** The programmers' language *)

Definition handled_by (cs : list (clause Y)) (n : exception W) (b : term W Y) :=
  forall p, handler_for cs (raise_as n p) = Some (run_on b p).
Definition not_handled (cs : list (clause Y)) (n : exception W) :=
  forall p, handler_for cs (raise_as n p) = None.

Lemma rule_initial1 (a : term Empty Y) : no_catcher a -> a === initial_term.
Proof. law. Qed.

Lemma rule_propagate (a : term X Y) (n : exception W) : no_catcher a -> a ∘ throw n === throw n.
Proof. law. Qed.

Lemma rule_recover (n : exception W) (u v : term X W) :
  is_pure u -> is_pure v -> @throw W Y n ∘ u === throw n ∘ v -> u === v.
Proof.
  intros U V H [x|e] _ s; [generalize (H (Returned x) I s) |]; clear H; run_all.
  match goal with R : (Raised (raise_as n ?a), _) = (Raised (raise_as n ?b), _) |- _ =>
    generalize (match_raise _ n a), (match_raise _ n b); congruence
  end.
Qed.

Lemma rule_try (a b : term X Y) cs : a === b -> try a cs === try b cs.
Proof.
  rewrite !strong_meaning; intros H [[x|e] s]; [| reflexivity].
  exact (f_equal (catch_core cs) (H _)).
Qed.

Lemma rule_try0 (u : term X Y) cs : no_exceptions u -> try u cs === u.
Proof. law. Qed.

Lemma rule_try1 n (u : term X W) cs b :
  handled_by cs n b -> no_exceptions u -> no_catcher b -> try (throw n ∘ u) cs === b ∘ u.
Proof. intro K; law; rewrite K; assumption. Qed.

Lemma rule_try2 n (u : term X W) cs :
  not_handled cs n -> no_exceptions u -> try (throw n ∘ u) cs === throw n ∘ u.
Proof. intro K; law; rewrite K; reflexivity. Qed.

Lemma rule_lower_throw (n : exception W) : @throw W Y n === initial_term ∘ tag n.
Proof. law. Qed.

Lemma rule_lower_try (a : term X Y) cs : try a cs === try_core a (catch_core cs).
Proof. apply rule_refl. Qed.

(** ** The core language *)

Definition is_empty (A : Set) : Prop := A -> False.

Lemma rule_empty_weak (f g : term X Y) : is_empty X -> equation OnValues f g.
Proof. intros H [x|e]; [destruct (H x) | discriminate]. Qed.

Lemma rule_ax (n : exception W) : equation OnValues (untag n ∘ tag n) id_term.
Proof. law; rewrite match_raise; reflexivity. Qed.

Lemma rule_ax_other (caught : exception Y) (thrown : exception X) :
  (forall p, match_as caught (raise_as thrown p) = None) ->
  equation OnValues (untag caught ∘ tag thrown) (initial_term ∘ tag thrown).
Proof. intro K; law; rewrite K; reflexivity. Qed.

Lemma rule_eq1 r (f g : term X Y) i :
  no_catcher f -> no_catcher g -> agree r f g i ->
  agree (if sees_state r then Strong else OnResults) f g i.
Proof.
  intros [F _] [G _] H _ s; destruct i; [generalize (H I s) | rewrite F, G]; destruct r; easy.
Qed.

Lemma rule_eq2 (f g : term X Y) :
  equation OnValues f g -> f ∘ initial_term === g ∘ initial_term -> f === g.
Proof. intros V E [x|e] _; [exact (V (Returned x) I) | exact (E (Raised e) eq_refl)]. Qed.

Definition agree_on_name (f g : term Empty Y) {P : Set} (n : exception P) :=
  equation OnValues (f ∘ tag n) (g ∘ tag n).

Lemma on_both_names f g (n : exception (W + X)) :
  agree_on_name f g (left_of n) -> agree_on_name f g (right_of n) -> agree_on_name f g n.
Proof. intros L R [[p|p]|e]; [exact (L (Returned p)) | exact (R (Returned p)) | discriminate]. Qed.

Lemma rule_eq3 f g : agree_on_name f g any_exception -> f === g.
Proof. intros H [[]|e] _; exact (H (Returned e) I). Qed.

Lemma rule_catch_value (cs : list (clause Y)) : equation OnValues (catch_core cs) id_term.
Proof. law. Qed.

Lemma rule_catch n (b : term W Y) :
  no_catcher b -> catch_core (cons (catch n b) nil) ∘ initial_term === b ∘ untag n.
Proof. intros B [[]|e] _ s; cbn; unfold composed; cbn; destruct (match_as n e); run_all. Qed.

Lemma rule_catch_name cs n b :
  handled_by cs n b -> equation OnValues (catch_core cs ∘ initial_term ∘ tag n) b.
Proof. intros K [p|e] C s; [unfold_terms; rewrite K |]; easy. Qed.

Lemma rule_catch_other cs n :
  not_handled cs n -> equation OnValues (catch_core cs ∘ initial_term ∘ tag n) (initial_term ∘ tag n).
Proof. intro K; law; rewrite K; reflexivity. Qed.

Lemma rule_try_core (a : term X Y) k : equation OnValues (try_core a k) (k ∘ a).
Proof. intros [x|e] C s; easy. Qed.

(** ** State *)

Lemma rule_unit_weak (f : term X Unit) : no_exceptions f -> equation OnResults f terminal_term.
Proof. law; match goal with y : Unit |- _ => destruct y end; reflexivity. Qed.

Lemma rule_state_ax (l : location W) : equation OnResults (lookup l ∘ update l) id_term.
Proof. law; rewrite get_put; reflexivity. Qed.

Lemma rule_state_ax_other (read : location Y) (written : location X) :
  (forall p, get_at read (put_at written (fst p) (snd p)) = get_at read (snd p)) ->
  equation OnResults (lookup read ∘ update written) (lookup read ∘ terminal_term).
Proof. intros K [x|e] _ s; [exact (f_equal Returned (K (x, s))) | reflexivity]. Qed.

Lemma rule_state_eq1 r (f g : term X Y) i :
  no_modifier f -> no_modifier g -> agree r f g i ->
  agree (if sees_incoming r then Strong else OnValues) f g i.
Proof.
  intros F G H; destruct r; try exact H; intros C s; generalize (H C s); clear H C; run_all.
Qed.

Lemma rule_state_eq2 (f g : term X Y) :
  equation OnResults f g -> terminal_term ∘ f === terminal_term ∘ g -> f === g.
Proof. intros R S i C s; generalize (R i C s), (S i C s); clear R S C; run_all. Qed.

Definition agree_on_location (f g : term X Unit) {V : Set} (l : location V) :=
  equation OnResults (lookup l ∘ f) (lookup l ∘ g).

Lemma on_both_locations f g (l : location (Y * Z)) :
  agree_on_location f g (fst_of l) -> agree_on_location f g (snd_of l) -> agree_on_location f g l.
Proof.
  intros L R i C s; generalize (L i C s), (R i C s); clear L R C; unfold composed.
  destruct (f (i, s)) as [[|] t], (g (i, s)) as [[|] t']; cbn; try congruence.
  destruct (get_at l t), (get_at l t'); cbn; congruence.
Qed.

Lemma rule_state_eq3 f g :
  no_exceptions f -> no_exceptions g -> agree_on_location f g whole_state -> f === g.
Proof.
  intros F G H [x|e] C s; [generalize (H (Returned x) C s) |]; clear H C; run_all.
  repeat match goal with y : Unit |- _ => destruct y end; cbn in *; congruence.
Qed.

(** ** Products *)

Lemma rule_pair (a a' : term X Y) (b b' : term X Z) i :
  agree Strong a a' i -> agree Strong b b' i -> agree Strong ⟨a, b⟩ ⟨a', b'⟩ i.
Proof.
  destruct i; [| easy]; intros A B _ s; unfold_terms; rewrite (A I s).
  destruct (a' _) as [[|] t]; [rewrite (B I t) |]; reflexivity.
Qed.

Lemma rule_pair_subs (a : term X Y) (b : term X Z) (u : term W X) :
  is_pure u -> ⟨a, b⟩ ∘ u === ⟨a ∘ u, b ∘ u⟩.
Proof. law. Qed.

Lemma rule_pair_eta : ⟨@fst_term X Y, snd_term⟩ === id_term.
Proof. intros [[]|e] _ s; reflexivity. Qed.

Lemma rule_fst (a : term X Y) (b : term X Z) : no_catcher a -> is_quiet b -> fst_term ∘ ⟨a, b⟩ === a.
Proof. law. Qed.

Lemma rule_snd (a : term X Y) (b : term X Z) : is_quiet a -> no_catcher b -> a ;; b === b.
Proof. law. Qed.

Lemma rule_snd_weak (a : term X Y) (b : term X Z) :
  no_exceptions a -> decorated Propagator NoState b -> equation OnResults (a ;; b) b.
Proof. law. Qed.

Lemma rule_seq (b : term Y Z) (a : term X W) (f : term X Y) :
  no_catcher b -> b ∘ (a ;; f) === a ;; b ∘ f.
Proof. law. Qed.

Lemma rule_float_left (a : term X W) (f : term X Y) (g : term X Z) : ⟨a ;; f, g⟩ === a ;; ⟨f, g⟩.
Proof. law. Qed.

Lemma rule_float_right (u : term X Y) (a : term X W) (g : term X Z) :
  is_pure u -> ⟨u, a ;; g⟩ === a ;; ⟨u, g⟩.
Proof. law. Qed.

Lemma rule_abort_left (a : term X Empty) (b : term X Z) :
  no_catcher a -> ⟨@initial_term Y ∘ a, b⟩ === initial_term ∘ a.
Proof. law. Qed.

Lemma rule_abort_right (u : term X Z) (a : term X Empty) :
  is_pure u -> no_catcher a -> ⟨u, @initial_term Y ∘ a⟩ === initial_term ∘ a.
Proof. law. Qed.

(** ** Sums *)

Lemma rule_inl (a : term X Z) (b : term Y Z) : no_catcher a -> copaired a b ∘ inl_term === a.
Proof. law. Qed.

Lemma rule_inr (a : term X Z) (b : term Y Z) : no_catcher b -> copaired a b ∘ inr_term === b.
Proof. law. Qed.

Lemma rule_sum r (f g : term (X + Y) Z) :
  equation r (f ∘ inl_term) (g ∘ inl_term) -> equation r (f ∘ inr_term) (g ∘ inr_term) ->
  equation r f g.
Proof.
  intros L R [[x|y]|e]; [exact (L (Returned x)) | exact (R (Returned y)) | exact (L (Raised e))].
Qed.

Lemma rule_dist_left (a : term X W) (b : term X Z) :
  dist_term ∘ ⟨a, @inl_term Z Y ∘ b⟩ === inl_term ∘ ⟨a, b⟩.
Proof. law. Qed.

Lemma rule_dist_right (a : term X W) (b : term X Z) :
  dist_term ∘ ⟨a, @inr_term Y Z ∘ b⟩ === inr_term ∘ ⟨a, b⟩.
Proof. law. Qed.

(** ** Case analysis. The rule (guard) is the use of a hypothesis. *)

Lemma rule_cut (u v : term X Z) i r (f g : term X Y) :
  agree Strong u v i -> (agree Strong u v i -> agree r f g i) -> agree r f g i.
Proof. auto. Qed.

Lemma rule_cases r (f g : term X Y) (u : term X Bool) i :
  is_pure u ->
  (agree Strong u always_true i -> agree r f g i) ->
  (agree Strong u always_false i -> agree r f g i) -> agree r f g i.
Proof.
  intros U T F C s; destruct i as [x|e]; [| apply T; [intros _ t; clear T F; run_all | exact C]].
  destruct U as [[_ U] [_ K]], (u (Returned x, s)) as [[[[]|[]]|e] s'] eqn:E;
    [apply T | apply F | destruct (U _ _ _ _ E)]; try exact C; intros _; exact (K _ _ _ _ E).
Qed.

Lemma rule_if_true c (u v : term X Y) i :
  is_pure u -> agree Strong c always_true i -> agree Strong (if_term c u v) u i.
Proof. intros [[U _] _] H C s; destruct i; unfold_terms; [rewrite (H C s) | rewrite U]; run_all. Qed.

Lemma rule_if_false c (u v : term X Y) i :
  is_pure v -> agree Strong c always_false i -> agree Strong (if_term c u v) v i.
Proof. intros [[V _] _] H C s; destruct i; unfold_terms; [rewrite (H C s) | rewrite V]; run_all. Qed.

Lemma rule_absurd (f g : term X Y) i :
  agree Strong always_true always_false i -> agree OnValues f g i.
Proof. intros H C s; destruct i; [discriminate (H I s) | discriminate C]. Qed.

Lemma rule_equal (u v : term X N) i :
  is_pure u -> is_pure v ->
  agree Strong (comparator_term IsEqual ∘ ⟨u, v⟩) always_true i -> agree Strong u v i.
Proof.
  intros U V H C s; destruct i; [generalize (H C s) |]; clear H C; run_all.
  match goal with H : context [compared _ ?a ?b] |- _ => cbn in H; destruct (N.eqb_spec a b) end;
    [congruence | discriminate].
Qed.

(** ** Facts about numbers *)

Definition guard_met (u v : term X Bool) x s := u (Returned x, s) = v (Returned x, s).

Lemma rule_trust (i : outcome X) :
  (forall x s, (forall u v, agree Strong u v i -> guard_met u v x s) -> False) ->
  agree Strong always_true always_false i.
Proof. intros H _ s; destruct i as [x|e]; [destruct (H x s (fun u v G => G I s)) | easy]. Qed.

End Rules.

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

Lemma found_true {op a b} {s : State} :
  (Returned (of_bool (compared op a b)), s) = (Returned (inl tt), s) -> comparison_is true op a b.
Proof. generalize (compared_spec op a b); destruct (compared op a b); easy. Qed.

Lemma found_false {op a b} {s : State} :
  (Returned (of_bool (compared op a b)), s) = (Returned (inr tt), s) -> comparison_is false op a b.
Proof. generalize (compared_spec op a b); destruct (compared op a b); easy. Qed.

Lemma empty_is_empty : is_empty Empty.
Proof. intros []. Qed.
Lemma empty_sum {A B : Set} : is_empty A -> is_empty B -> is_empty (A + B).
Proof. intros L R [a|b]; auto. Qed.
Lemma empty_fst {A : Set} (B : Set) : is_empty A -> is_empty (A * B).
Proof. intros L [a b]; auto. Qed.
Lemma empty_snd (A : Set) {B : Set} : is_empty B -> is_empty (A * B).
Proof. intros R [a b]; auto. Qed.

(** ** The rule (expand) *)

(** On the exceptions of the name [n], [d] does what the clauses do. *)
Definition dispatches {P Y : Set} cs (n : exception P) (d : term P Y) :=
  forall p s, catch_core cs (Raised (raise_as n p), s) = d (Returned p, s).

Lemma dispatch_handled {P Y : Set} cs n (b : term P Y) : handled_by cs n b -> dispatches cs n b.
Proof. intros K p s; cbn; rewrite K; reflexivity. Qed.

Lemma dispatch_passed {P Y : Set} cs n (d : term P Y) :
  not_handled cs n -> (forall p, d (Returned (fst p), snd p) = (Raised (raise_as n (fst p)), snd p)) ->
  dispatches cs n d.
Proof. intros K D p s; cbn; rewrite K; symmetry; exact (D (p, s)). Qed.

Lemma dispatch_both {A B Y : Set} cs n (l : term A Y) (r : term B Y) :
  dispatches cs (left_of n) l -> dispatches cs (right_of n) r -> dispatches cs n (copaired l r).
Proof. intros L R [a|b]; [apply L | apply R]. Qed.

Lemma rule_expand_catch {Y : Set} cs (d : term Exceptions Y) :
  dispatches cs any_exception d -> catch_core cs ∘ initial_term === d ∘ untag any_exception.
Proof. intros D [[]|e] _; exact (D e). Qed.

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
  throw_any ns Y (Returned t, s) = (Raised (raise_any ns t), s).
Proof. induction ns; [reflexivity | destruct t; cbn; auto]. Qed.
Lemma lookup_all_spec {R : Set} (ls : location_list R) s :
  lookup_all ls (Returned tt, s) = (Returned (get_all ls s), s).
Proof. induction ls as [| ? ? l L r R']; cbn; [| rewrite L; cbn; rewrite R']; reflexivity. Qed.
Lemma update_all_spec {W : Set} ls (w : W) s :
  update_all ls (Returned w, s) = (Returned tt, put_all ls w s).
Proof.
  revert s; induction ls as [| ? ? l L r R]; intro s; [reflexivity |].
  cbn [update_all]; unfold_terms; rewrite L, R; reflexivity.
Qed.

Section Expansions.
Context {X Y R W T : Set}.
Variables (rs : location_list R) (ws : location_list W) (ns : exception_list T).
Local Notation reading := ⟨id_term, lookup_all rs ∘ terminal_term⟩.
Local Notation writing := ⟨update_all ws ∘ snd_term, fst_term⟩.
Local Notation raising := (copaired id_term (throw_any ns Y)).

Ltac expansion m :=
  intros [x|e] _ s; [| reflexivity]; unfold_terms; rewrite ?lookup_all_spec; unfold_terms;
  try destruct (m _); unfold_terms; rewrite ?update_all_spec; unfold_terms;
  try match goal with y : _ + _ |- _ => destruct y end; rewrite ?throw_any_spec; reflexivity.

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

End Model.

(** For (compute), and for (expand) on a name. *)
Ltac by_computation :=
  lazymatch goal with
  | |- @equation _ Unit _ _ _ _ => intros [[]|?]
  | _ => intros [?|?]
  end; intros _ ?; reflexivity.
(** For side conditions on names. *)
Notation by_evaluation := (fun _ => eq_refl) (only parsing).
(** Runs the guards of a fact about numbers, leaving the arithmetic as it is written. *)
Ltac evaluate_guards :=
  cbv -[of_bool compared fst snd N.add N.sub N.mul N.div N.modulo N.succ N.pred].

(** When Coq compares two terms, it should unfold their names rather than run them. *)
Strategy 100 [composed paired copaired if_term try try_core catch_core throw tag untag lookup update
              lifted run_on id_term initial_term terminal_term value_term fst_term snd_term inl_term
              inr_term dist_term succ_term pred_term operator_term comparator_term op_throws op_reads
              op_reads_throws op_reads_writes op_reads_writes_throws].
Strategy 200 [agree decorated term].

(** * The notation of .exc files *)

Infix "∘" := composed (at level 45, right associativity).
Infix "===" := (equation Strong) (at level 70) : type_scope.
Infix "~" := (equation Weak) (at level 70) : type_scope.
Infix "~e" := (equation OnValues) (at level 70) : type_scope.
Infix "~s" := (equation OnResults) (at level 70) : type_scope.
Notation "⟨ f , g ⟩" := (paired f g).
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

End Excc.
