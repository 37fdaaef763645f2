--> "top"
r = {l = {}} : {l: Int | Top};
switch r.l case Int => "int" case Top => "top"
