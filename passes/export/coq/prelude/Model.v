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

(** A test of equality. A solver's proof may need one at any type. *)
Record equality_on (A : Set) := {
  are_equal : A -> A -> bool;
  are_equal_spec : forall a b, Bool.reflect (a = b) (are_equal a b) }.
Arguments are_equal {A}.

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

Inductive loop_decoration :=
| NoLoops
| MayLoop.

Section Model.
Context {M : Effects}.

Definition term (X Y : Set) : Set := outcome X * State -> delayed (outcome Y * State).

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
Definition ordinary {X Y : Set} (k : X -> State -> delayed (outcome Y * State)) : term X Y :=
  fun p => match p with (Returned x, s) => k x s | (Raised e, s) => Finished (Raised e, s) end.

Definition lifted {X Y : Set} (f : X -> Y) : term X Y :=
  ordinary (fun x s => Finished (Returned (f x), s)).

Definition composed {X Y Z : Set} (g : term Y Z) (f : term X Y) : term X Z :=
  fun p => and_then (f p) g.
Definition id_term {X : Set} : term X X := lifted (fun x => x).
Definition initial_term {Y : Set} : term Empty Y := lifted (fun x : Empty => match x with end).
Definition terminal_term {X : Set} : term X Unit := lifted (fun _ => tt).
Definition value_term {Y : Set} (y : Y) : term Unit Y := lifted (fun _ => y).
Definition succ_term : term N N := lifted N.succ.
Definition pred_term : term N N := lifted N.pred.
Definition operator_term op : term (N * N) N := lifted (fun '(a, b) => calculated op a b).
Definition comparator_term op : term (N * N) Bool :=
  lifted (fun '(a, b) => of_bool (compared op a b)).

Definition same_term {A : Set} (q : equality_on A) : term (A * A) Bool :=
  lifted (fun '(a, b) => of_bool (are_equal q a b)).

Definition fst_term {A B : Set} : term (A * B) A := lifted fst.
Definition snd_term {A B : Set} : term (A * B) B := lifted snd.
Definition inl_term {A B : Set} : term A (A + B) := lifted inl.
Definition inr_term {A B : Set} : term B (A + B) := lifted inr.
Definition dist_term {A B C : Set} : term (A * (B + C)) (A * B + A * C) :=
  lifted (fun p => match p with (a, inl b) => inl (a, b) | (a, inr c) => inr (a, c) end).

Definition paired {X A B : Set} (f : term X A) (g : term X B) : term X (A * B) :=
  ordinary (fun x s => and_then (f (Returned x, s))
    (ordinary (fun a s => and_then (g (Returned x, s)) (lifted (fun b => (a, b)))))).

Definition copaired {A B Y : Set} (f : term A Y) (g : term B Y) : term (A + B) Y :=
  ordinary (fun x s => match x with inl a => f (Returned a, s) | inr b => g (Returned b, s) end).

Definition if_term {X Y : Set} (c : term X Bool) (u v : term X Y) : term X Y :=
  composed (copaired (composed u fst_term) (composed v fst_term))
           (composed dist_term (paired id_term c)).

(** Runs what is left of a round, [d], and then [f] for as long as it asks for another. *)
CoFixpoint iterated {X Y : Set} (f : term X (Y + X)) d : delayed (outcome Y * State) :=
  match d with
  | NextRound rest => NextRound (iterated f rest)
  | Finished (Returned (inl y), s) => Finished (Returned y, s)
  | Finished (Returned (inr x), s) => NextRound (iterated f (f (Returned x, s)))
  | Finished (Raised e, s) => Finished (Raised e, s)
  end.
Definition loop {X Y : Set} (f : term X (Y + X)) : term X Y :=
  ordinary (fun x s => NextRound (iterated f (f (Returned x, s)))).

Definition throw {P Y : Set} (n : exception P) : term P Y :=
  ordinary (fun p s => Finished (Raised (raise_as n p), s)).
Definition tag {P : Set} (n : exception P) : term P Empty := throw n.
Definition untag {P : Set} (n : exception P) : term Empty P := fun p =>
  match p with
  | (Returned x, _) => match x with end
  | (Raised e, s) =>
      Finished (match match_as n e with Some x => Returned x | None => Raised e end, s)
  end.

Inductive clause (Y : Set) :=
| catch (P : Set) (n : exception P) (b : term P Y).
Global Arguments catch {Y P}.

Definition run_on {X Y : Set} (f : term X Y) (x : X) (s : State) := f (Returned x, s).

Fixpoint handler_for {Y : Set} (cs : list (clause Y)) e :=
  match cs with
  | nil => None
  | cons (catch n b) rest =>
      match match_as n e with Some p => Some (run_on b p) | None => handler_for rest e end
  end.

Definition catch_core {Y : Set} (cs : list (clause Y)) : term Y Y := fun p =>
  match p with
  | (Returned y, s) => Finished (Returned y, s)
  | (Raised e, s) => match handler_for cs e with Some h => h s | None => Finished (Raised e, s) end
  end.
Definition try_core {X Y : Set} (a : term X Y) (k : term Y Y) : term X Y :=
  ordinary (fun x s => and_then (a (Returned x, s)) k).
Definition try {X Y : Set} (a : term X Y) (cs : list (clause Y)) : term X Y :=
  try_core a (catch_core cs).

Definition lookup {V : Set} (l : location V) : term Unit V :=
  ordinary (fun _ s => Finished (Returned (get_at l s), s)).
Definition update {V : Set} (l : location V) : term V Unit :=
  ordinary (fun v s => Finished (Returned tt, put_at l v s)).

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

Definition op_throws (m : X -> Y + T) : term X Y :=
  ordinary (fun x s => Finished (outcome_of ns (m x), s)).
Definition op_reads (m : X * R -> Y) : term X Y :=
  ordinary (fun x s => Finished (Returned (m (x, get_all rs s)), s)).
Definition op_reads_throws (m : X * R -> Y + T) : term X Y :=
  ordinary (fun x s => Finished (outcome_of ns (m (x, get_all rs s)), s)).
Definition op_reads_writes (m : X * R -> Y * W) : term X Y :=
  ordinary (fun x s => let (y, w) := m (x, get_all rs s) in Finished (Returned y, put_all ws w s)).
Definition op_reads_writes_throws (m : X * R -> (Y + T) * W) : term X Y :=
  ordinary (fun x s =>
    let (y, w) := m (x, get_all rs s) in Finished (outcome_of ns y, put_all ws w s)).
End Operations.

(** ** Equations *)

Definition looks_same {Y : Set} r (p q : outcome Y * State) : Prop :=
  if sees_state r then p = q else fst p = fst q.

(** The two sides agree on the input [i]. Under guards, a step of a proof holds at an input at
    which the two sides of each guard agree. *)
Definition agree {X Y : Set} c r (f g : term X Y) (i : outcome X) : Prop :=
  match i with Returned _ => True | Raised _ => sees_incoming r = true end ->
  forall s, ends_alike c (looks_same r) (f (i, s)) (g (i, s)).

Definition equation {X Y : Set} c r (f g : term X Y) : Prop := forall i, agree c r f g i.

(** [f === g] says that the two are the same partial function. *)
Lemma strong_meaning {X Y : Set} (f g : term X Y) :
  equation Uncounted Strong f g <-> forall p q, ends_with (f p) q <-> ends_with (g p) q.
Proof.
  split.
  - intros H [i s] q; destruct (H i ltac:(now destruct i) s) as [L R]; split; intros [n E];
      [destruct (L n q E) as (m & ? & ? & <- & _) | destruct (R n q E) as (m & ? & ? & -> & _)];
      now exists m.
  - intros H i _ s; split; intros n q E; destruct (H (i, s) q) as [L R];
      [destruct L as [m] | destruct R as [m]]; try (now exists n); now exists m, q.
Qed.

(** [f ~ g] says the same of their outcomes on ordinary arguments. *)
Lemma weak_meaning {X Y : Set} (f g : term X Y) :
  equation Uncounted Weak f g <->
  forall x s o, (exists t, ends_with (f (Returned x, s)) (o, t)) <->
                (exists t, ends_with (g (Returned x, s)) (o, t)).
Proof.
  split.
  - intros H x s o; destruct (H (Returned x) I s) as [L R]; split; intros (t & n & E);
      [destruct (L _ _ E) as (m & [? u] & ? & P & _)
        | destruct (R _ _ E) as (m & [? u] & ? & P & _)];
      cbn in P; subst; now exists u, m.
  - intros H [x|e] C s; [| easy]; split; intros n [o t] E; destruct (H x s o) as [L R];
      [destruct L as (u & m & ?) | destruct R as (u & m & ?)]; try (now exists t, n);
      now exists m, (o, u).
Qed.

End Model.

Infix "∘" := composed (at level 45, right associativity).
Infix "===" := (equation Uncounted Strong) (at level 70) : type_scope.
Notation "⟨ f , g ⟩" := (paired f g).
