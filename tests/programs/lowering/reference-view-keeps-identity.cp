--> "5 true"
r = ref {l = 1 , true};
view = r : Ref ({l: Int} & {l: Bool});
done = view := {l = 5; l = false};
toString ((!r).l : Int) ++ " " ++ toString (r == view)
