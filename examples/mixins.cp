--> ["small coffee: 250"; "small coffee, oat milk: 290"; "small coffee, oat milk, to share: 145"]
-- Traits are values, so a mixin is a function, and what a trait inherits can be decided at run time.

type Drink = { name : String; price : Int };

coffee = trait => { name = "small coffee"; price = 250 };

extra (what : String) (cost : Int) (base : Trait<Drink>) = trait [self : Drink] inherits base => {
  override name = super.name ++ ", " ++ what;
  override price = super.price + cost;
};

shared (base : Trait<Drink>) = trait [self : Drink] inherits base => {
  override name = super.name ++ ", to share";
  override price = super.price / 2;
};

-- `self` is the finished object, so this sees every override.
receipt = trait [self : Drink] => { line = self.name ++ ": " ++ toString self.price };

order (drink : Trait<Drink>) = (new drink , receipt).line;

withMilk = extra "oat milk" 40 coffee;
[order coffee; order withMilk; order (shared withMilk)]
