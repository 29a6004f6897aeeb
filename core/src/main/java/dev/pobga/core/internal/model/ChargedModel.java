package dev.pobga.core.internal.model;

import dev.pobga.core.RewardModel;
import dev.pobga.core.internal.Vectors;

/**
 * A model's reward less a charge on each unit placed. It need not rise with the amounts.
 *
 * @param model the model
 * @param charge the charge on one unit of each item
 */
public record ChargedModel(RewardModel model, double[] charge) implements RewardModel {
  @Override
  public double reward(double[] plan, double[] observation) {
    return model.reward(plan, observation) - Vectors.dot(charge, plan);
  }

  @Override
  public void gradient(double[] plan, double[] observation, double[] out) {
    model.gradient(plan, observation, out);
    Vectors.addScaled(out, -1, charge);
  }

  @Override
  public boolean isConcave() {
    return model.isConcave();
  }
}
