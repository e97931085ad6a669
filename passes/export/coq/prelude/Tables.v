(** * Tables: binary trees, in which Coq finds an entry in logarithmic time *)

Inductive table_path :=
| AtRoot
| ToLeft (rest : table_path)
| ToRight (rest : table_path).

Inductive table_of (A : Type) :=
| one_entry (a : A)
| two_tables (l r : table_of A).
Arguments one_entry {A}.
Arguments two_tables {A}.

Fixpoint entry_at {A} (t : table_of A) (p : table_path) : A :=
  match t, p with
  | one_entry a, _ => a
  | two_tables l _, AtRoot => entry_at l AtRoot
  | two_tables l _, ToLeft rest => entry_at l rest
  | two_tables _ r, ToRight rest => entry_at r rest
  end.

Definition every_entry {A} (P : A -> Prop) (t : table_of A) := forall p, P (entry_at t p).

Lemma of_one_entry {A} (P : A -> Prop) a : P a -> every_entry P (one_entry a).
Proof. intros H p; exact H. Qed.
Lemma of_two_tables {A} (P : A -> Prop) l r :
  every_entry P l -> every_entry P r -> every_entry P (two_tables l r).
Proof. intros L R [|p|p]; [apply L | apply L | apply R]. Qed.
