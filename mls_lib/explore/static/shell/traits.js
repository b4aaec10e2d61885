// Reading and setting the traits of a view's model.
import { isOnStep, stretched } from "./numbers.js";
import { tidy } from "./text.js";

// The values that a control can take just now. Those of a slider that stretches are in its traits.
export function ruleOf(model, name) {
  const rule = model.get("setup").controls[name];
  const [low, high] = [model.get(`${name}_min`), model.get(`${name}_max`)];
  return low === undefined ? rule : { ...rule, low, high };
}

// Only a slider's own positions need tidying. A typed 2/3 may be a critical value, so it stays whole.
export function read(model) {
  const setting = (name) => {
    const [value, rule] = [model.get(name), ruleOf(model, name)];
    return rule?.between && !isOnStep(value, rule) ? value : tidy(value);
  };
  const names = Object.keys(model.get("setup").initial);
  return Object.fromEntries(names.map((name) => [name, setting(name)]));
}

// Sets values that lie within their controls' present ranges.
export function move(model, values) {
  for (const [name, value] of Object.entries(values)) model.set(name, value);
  model.save_changes();
}

// Gives a slider the range that suits its next value. A kernel would clip any value outside the
// range, so that first grows to hold both the old value and the new.
function stretch(model, name, value) {
  const now = ruleOf(model, name);
  const { low, high } = stretched(value, model.get("setup").controls[name]);
  model.set(`${name}_min`, Math.min(low, now.low));
  model.set(`${name}_max`, Math.max(high, now.high));
  model.set(name, value);
  model.set(`${name}_min`, low);
  model.set(`${name}_max`, high);
}

// Sets any values that the controls can be made to hold.
export function assign(model, values) {
  for (const [name, value] of Object.entries(values)) {
    if (model.get(`${name}_min`) !== undefined) stretch(model, name, value);
    model.set(name, value); // a slider whose range has changed has moved its number to a step
  }
  model.save_changes();
}

// Rewords the slider of strength to suit the chosen mechanism.
export function followMechanism(model) {
  const { strengthLabels } = model.get("setup");
  if (!strengthLabels) return;
  const reword = () => assign(model, { strength_label: strengthLabels[model.get("mechanism")] });
  model.on("change:mechanism", reword);
  if (model.get("strength_label") !== strengthLabels[model.get("mechanism")]) reword();
}
