(** * The rule (instance)

    A step about an operation that some (instance) replaces is proved for every [stand_in]: a term
    with the operation's decoration, and a model that it follows. Every term without a loop has
    one. *)

Section Instances.
Context {M : Effects} {X Y : Set}.

Record stand_in e s {A B : Set} (op : (A -> B) -> term X Y) := {
  stand_in_term : term X Y;
  stand_in_model : A -> B;
  stand_in_decorated : decorated e s NoLoops stand_in_term;
  stand_in_follows : stand_in_term === op stand_in_model }.

Definition standing_in {e s} {A B : Set} (op : (A -> B) -> term X Y) f (D : decorated e s NoLoops f)
  (model : {m | f === op m}) : stand_in e s op :=
  Build_stand_in e s A B op f (proj1_sig model) D (proj2_sig model).

Lemma follows_expansion {e s} {A B : Set} {op : (A -> B) -> term X Y}
  (o : stand_in e s op) {expanded} :
  (forall m, op m === expanded m) -> stand_in_term _ _ _ o === expanded (stand_in_model _ _ _ o).
Proof. intros H i; exact (rule_trans _ _ _ _ _ i (stand_in_follows _ _ _ o i) (H _ i)). Qed.

(** A model that is not given the state has to run its term in some state. *)
Lemma rule_instance c r (f g : term X Y) : (State -> equation c r f g) -> equation c r f g.
Proof. intros H i C s; exact (H s i C s). Qed.

Definition final_pair {e s} {f : term X Y} (D : decorated e s NoLoops f) x t :=
  proj1_sig (run_finished D (Returned x) t).
Definition final_answer {e s} {f : term X Y} (D : decorated e s NoLoops f) x t : Y + Exceptions :=
  match fst (final_pair D x t) with Returned y => inl y | Raised e => inr e end.
Definition final_value {s} {f : term X Y} (D : decorated NoExceptions s NoLoops f) x t : Y :=
  match run_finished D (Returned x) t with
  | exist _ (Returned y, _) _ => y
  | exist _ (Raised _, _) (conj _ (conj never _)) => match never with end
  end.

Local Notation all_state := (one_location whole_state).
Local Notation all_names := (one_exception any_exception).

Ltac follows D at_state :=
  let x := fresh in let s := fresh in let E := fresh in let S := fresh in
  intros [x|?] _ s; [| run_all]; unfold_terms;
  cbv [final_answer final_pair final_value get_all put_all raise_any];
    cbn [fst snd get_at whole_state];
  let t := at_state s in
  destruct (run_finished D (Returned x) t) as ([[?|?] ?] & E & ? & S); try contradiction;
  cbn in S; first [rewrite (proj2 S s) | rewrite E; try rewrite S]; apply same_refl.

Lemma model_of_pure f (D : is_pure f) (s0 : State) : {m : X -> Y | f === lifted m}.
Proof. exists (fun x => final_value D x s0); follows D ltac:(fun _ => s0). Qed.

Lemma model_of_throws f (D : decorated Propagator NoState NoLoops f) (s0 : State) :
  {m : X -> Y + _ | f === op_throws all_names m}.
Proof. exists (fun x => final_answer D x s0); follows D ltac:(fun _ => s0). Qed.

Lemma model_of_reads f (D : is_quiet f) (_ : State) : {m : X * _ -> Y | f === op_reads all_state m}.
Proof. exists (fun '(x, s) => final_value D x s); follows D ltac:(fun s => s). Qed.

Lemma model_of_reads_throws f (D : decorated Propagator Accessor NoLoops f) (_ : State) :
  {m : X * _ -> Y + _ | f === op_reads_throws all_state all_names m}.
Proof. exists (fun '(x, s) => final_answer D x s); follows D ltac:(fun s => s). Qed.

Lemma model_of_reads_writes f (D : always_returns f) (_ : State) :
  {m : X * _ -> Y * _ | f === op_reads_writes all_state all_state m}.
Proof.
  exists (fun '(x, s) => (final_value D x s, snd (final_pair D x s))); follows D ltac:(fun s => s).
Qed.

Lemma model_of_reads_writes_throws f (D : decorated Propagator Modifier NoLoops f) (_ : State) :
  {m : X * _ -> (Y + _) * _ | f === op_reads_writes_throws all_state all_state all_names m}.
Proof.
  exists (fun '(x, s) => (final_answer D x s, snd (final_pair D x s))); follows D ltac:(fun s => s).
Qed.

End Instances.
Arguments stand_in_term {M X Y e s A B op}.
Arguments stand_in_model {M X Y e s A B op}.
Arguments stand_in_decorated {M X Y e s A B op}.
