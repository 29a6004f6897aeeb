package dev.pobga.spec.internal;

import dev.pobga.core.RewardModel;
import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.Limits;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.model.Coverage;
import dev.pobga.core.internal.model.Demand;
import dev.pobga.core.internal.model.Facility;
import dev.pobga.core.internal.model.Model;
import dev.pobga.core.internal.model.OwnModel;
import dev.pobga.core.internal.model.Quadratic;
import dev.pobga.core.internal.model.Saturation;
import dev.pobga.core.internal.set.PlanSet;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import org.jspecify.annotations.Nullable;

/** Reads a spec's {@code reward}. */
final class RewardSection {
  private static final List<String> BUILT_IN =
      List.of("demand", "saturation", "coverage", "facility", "quadratic");

  /** How far a solver's upper bound may pass 1 by rounding error. */
  private static final double SLACK = 1e-9;

  private RewardSection() {}

  static @Nullable Model read(Node reward, Items items, PlanSet set) {
    if (!reward.isGiven()) {
      return null;
    }
    Node name = reward.get("model");
    if (name.isGiven() && BUILT_IN.stream().noneMatch(name::is)) {
      return own(reward, items);
    }
    reward.allowing("model", "value", "scale", "censored", "H");
    String model = name.required("model: demand").choice(BUILT_IN.toArray(String[]::new));
    if (!model.equals("saturation")) {
      reward.get("scale").refuse("only the saturation model has a scale. Remove it.");
    }
    if (!model.equals("demand")) {
      reward.get("censored").refuse("only demand can be censored. Remove it.");
    }
    if (!model.equals("quadratic")) {
      reward.get("H").refuse("only the quadratic model has a matrix. Remove it.");
    }
    if (model.equals("coverage") || model.equals("quadratic")) {
      reward.get("value").refuse("the " + model + " model has no values by item. Remove it.");
    }
    if (model.equals("coverage") || model.equals("facility")) {
      checkChances(name, items, set);
    }
    double[] value = reward.get("value").byItem(items, 1, Node::amount);
    return switch (model) {
      case "demand" -> new Demand(value);
      case "saturation" ->
          new Saturation(value, reward.get("scale").byItem(items, 1, Node::positive));
      case "coverage" -> new Coverage();
      case "facility" -> new Facility(value);
      default -> new Quadratic(matrix(reward.get("H"), items.size()));
    };
  }

  private static void checkChances(Node model, Items items, PlanSet set) {
    for (int i = 0; i < items.size(); i++) {
      if (set.upper()[i] > 1 + SLACK) {
        throw model.error(
            "under %s an amount is a chance, but the set lets %s reach %s. Add 'set.max: 1'."
                .formatted(model.text(), Text.quote(items.name(i)), Text.number(set.upper()[i])));
      }
    }
  }

  private static double[][] matrix(Node node, int size) {
    node.required("H: [[-1, -2], [-2, 0]]");
    return onePerItem(node, size, "row").stream()
        .map(
            row ->
                onePerItem(row, size, "number").stream()
                    .mapToDouble(RewardSection::entry)
                    .toArray())
        .toArray(double[][]::new);
  }

  private static List<Node> onePerItem(Node node, int size, String part) {
    if (node.list().size() != size) {
      throw node.error(
          "give one %s for each of the %d items, in their order, not %d."
              .formatted(part, size, node.list().size()));
    }
    return node.list();
  }

  private static double entry(Node node) {
    double entry = node.signed();
    if (entry > 0 || entry < -Limits.MAX_AMOUNT) {
      throw node.error(
          "returns must diminish, so each entry is from -1e30 to 0, not %s. Change it."
              .formatted(Text.quote(node.text())));
    }
    return entry;
  }

  private static Model own(Node reward, Items items) {
    Node name = reward.get("model");
    List<String> known = new ArrayList<>(BUILT_IN);
    for (RewardModel.Kind kind : ServiceLoader.load(RewardModel.Kind.class)) {
      if (name.is(kind.name())) {
        reward.get("censored").refuse("only demand can be censored. Remove it.");
        Map<String, Object> options = reward.options("model");
        return new OwnModel(reward.checking(() -> kind.create(items.names(), options)));
      }
      known.add(kind.name());
    }
    throw name.error(
        Text.quote(name.text()) + " is not known here. " + Text.suggest(name.text(), known));
  }
}
